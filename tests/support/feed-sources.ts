import { uniqueName } from "./adapters";
import { standInForTest } from "./for-test";
import { sql } from "./servers";

export async function sourceOn(me, answer, settings = {}) {
  const provider = await standInForTest(answer);
  const { handle, id } = await me.post("/sources", {
    handle: uniqueName(),
    type: "rss",
    url: `${provider.url}/feed`,
    ...settings,
  });
  const read = async (control = "", person = me) => {
    const { headers, body } = await person.call("GET", `/sources/${handle}/posts`, undefined, {
      "Cache-Control": control,
    });
    return {
      status: headers.get("x-cache"),
      age: headers.get("age"),
      titles: body.data?.map(({ title }) => title),
      error: (body.cache ?? body).error,
    };
  };
  const age = (interval) =>
    sql("UPDATE cache_entries SET fetched_at = now() - $2::interval WHERE owner = $1", [id, interval]);
  return { provider, handle, id, read, age };
}
