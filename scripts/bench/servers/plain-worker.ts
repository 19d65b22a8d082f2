// The yardstick for deliveries: graphile-worker alone, running jobs that only POST.
import { createServer } from "node:http";
import { Logger, run } from "graphile-worker";
import { request } from "undici";
import { PAYLOAD } from "../load";

const [port, connectionString] = process.argv.slice(2);

await run({
  connectionString,
  concurrency: 10,
  logger: new Logger(() => () => undefined),
  parsedCronItems: [],
  taskList: {
    post: async (url) => (await request(url as string, { method: "POST", body: PAYLOAD })).body.dump(),
  },
});
createServer((_, response) => response.end()).listen(Number(port), "127.0.0.1");
