import { beforeAll, expect, test } from "vitest";
import { uniqueName } from "../support/adapters";
import { runCli } from "../support/cli";
import { newAdmin, newTeammate, refusedFields, withKey } from "../support/client";
import { settled, subscribe } from "../support/deliveries";
import { rssItem, rssOf, serving } from "../support/feeds";
import { serverForTest, standInForTest } from "../support/for-test";
import { range } from "../support/load";
import { sql } from "../support/servers";
import { sendJson } from "../support/stand-in";

let me;
beforeAll(async () => void (me = await newAdmin()));

async function sourceOn(answer, settings = {}) {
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

const listing = (...days) => serving(rssOf(...days.map((day) => rssItem(day))));

test("reads obey the duration and Cache-Control", async () => {
  const { provider, read, age } = await sourceOn(listing(1));
  expect([await read(), await read()]).toMatchObject([{ status: "MISS", age: "0" }, { status: "HIT" }]);
  provider.answer = listing(2);
  expect([await read("no-store"), await read()]).toMatchObject([
    { status: "BYPASS", titles: ["Post 2"] },
    { titles: ["Post 1"] },
  ]);
  await age("5 hours");
  expect([await read(), await read("max-age=60"), await read("No-Cache")]).toMatchObject([
    { status: "HIT", age: expect.stringMatching(/^1800\d/) },
    { status: "MISS", titles: ["Post 2", "Post 1"] },
    { status: "MISS" },
  ]);
  await age("6 hours");
  expect([(await read()).status, provider.received.length]).toEqual(["MISS", 5]);
});

test("concurrent misses on two nodes make one call", async () => {
  const second = withKey((await serverForTest({ DATABASE_URL: process.env.TEST_DATABASE_URL })).url, me.key);
  const { provider, read } = await sourceOn((...call) => setTimeout(listing(1), 500, ...call));
  const reads = await Promise.all(range(40).map((turn) => read("", turn % 2 ? me : second)));
  expect([new Set(reads.map(({ titles }) => titles.join())), provider.received.length]).toEqual([
    new Set(["Post 1"]),
    1,
  ]);
});

test("an error page is named, removes nothing, and is backed off from; a rate limit holds even a forced refresh", async () => {
  const { provider, read, age, handle } = await sourceOn(listing(1));
  await read();
  await age("7 hours");
  provider.answer = serving("<!DOCTYPE html><title>Oops</title>");
  const stale = {
    status: "STALE",
    titles: ["Post 1"],
    error: expect.stringContaining("HTML page in place of a feed"),
  };
  expect([await read(), await read(), provider.received.length]).toMatchObject([stale, stale, 2]);
  provider.answer = serving(
    "",
    { "X-RateLimit-Remaining": "0", "X-RateLimit-Reset": Math.round(Date.now() / 1000) + 600 },
    403,
  );
  for (const _ of range(2)) await read("no-cache");
  expect([
    provider.received.length,
    Date.parse((await me.get(`/sources/${handle}`)).health.retryAt) > Date.now() + 500_000,
  ]).toEqual([3, true]);
});

test("a fetch that a deletion overtakes does not put its posts back", async () => {
  let release;
  const { provider, read, handle } = await sourceOn((...call) => (release = () => listing(1)(...call)));
  const reading = read();
  await expect.poll(() => provider.received.length).toBe(1);
  await me.post("/cache/delete", { source: handle, confirm: true });
  release();
  await reading;
  expect((await me.get(`/sources/${handle}`)).postCount).toBe(0);
});

test("a site's feed is found and asked conditionally; new posts are events, but not those of the first fetch", async () => {
  let feed = rssOf(rssItem(1));
  const { provider, handle, read } = await sourceOn(
    ({ url, headers }, response) => {
      if (url === "/feed")
        return response.end('<html><link rel="alternate" type="application/rss+xml" href="real.xml">');
      response
        .writeHead(headers["if-none-match"] === `"${feed.length}"` ? 304 : 200, { ETag: `"${feed.length}"` })
        .end(feed);
    },
    { cacheDurationSeconds: false },
  );
  const subscription = await subscribe(me, { feedSource: handle }, (await standInForTest()).url);
  expect([(await read()).titles, provider.received]).toEqual([[], []]);
  expect((await runCli(me, ["feeds", "refresh", "--source", handle])).stdout).toContain("1 new");
  expect([
    await me.post(`/sources/${handle}/refresh`),
    provider.received.at(-1).headers["if-none-match"],
  ]).toEqual([{ added: 0, postCount: 1 }, `"${feed.length}"`]);

  feed = rssOf(rssItem(2), rssItem(1, "Edited"));
  expect((await me.patch(`/sources/${handle}`, { refreshEverySeconds: 1 })).warning).toContain("15 minutes");
  await settled(me, subscription);
  expect([(await read()).titles, await me.all(`/events?feedSource=${handle}`)]).toMatchObject([
    ["Post 2", "Edited"],
    [{ type: "post.created", data: { title: "Post 2" } }],
  ]);
  await me.delete(`/sources/${handle}`);
});

test("feeds merge and page their shared sources, and can be published", async () => {
  const [odd, even] = [await sourceOn(listing(1, 3)), await sourceOn(serving(rssOf(rssItem(2, "a &lt; b"))))];
  const sources = [odd.handle, even.handle];
  const feed = await me.post("/feeds", { handle: uniqueName(), sources, published: true });
  const first = await me.get(`/feeds/${feed.handle}/posts?limit=2`);
  const second = await me.get(
    `/feeds/${(await me.post("/feeds", { handle: uniqueName(), sources })).handle}/posts?cursor=${first.nextCursor}`,
  );
  expect([...first.data, ...second.data].map(({ title }) => title)).toEqual(["Post 3", "a < b", "Post 1"]);

  const page = await fetch(feed.pageUrl, { headers: { "Cache-Control": "no-cache" } });
  expect([await page.text(), page.headers.get("x-frame-options")]).toEqual([
    expect.stringContaining("a &#60; b"),
    null,
  ]);
  expect([(await (await fetch(feed.jsonUrl)).json()).items.length, odd.provider.received.length]).toEqual([
    3, 1,
  ]);
  await me.patch(`/feeds/${feed.handle}`, { published: false });
  expect((await fetch(feed.jsonUrl)).status).toBe(404);
});

const DATE = "2026-03-31T12:00:00.000Z";
const CHANNEL = `UC${"a".repeat(22)}`;

test.each([
  [
    "mastodon",
    "@news@social.example",
    {
      "/api/v1/accounts/lookup?acct=news": { id: "7" },
      "/api/v1/accounts/7/statuses": [
        {
          id: "1",
          url: "https://social.example/1",
          created_at: DATE,
          content: "<p>Hello</p>",
          account: { acct: "news" },
          media_attachments: [{ type: "gifv", url: "https://social.example/v" }],
          favourites_count: 3,
        },
      ],
    },
    { text: "Hello", media: [{ type: "video" }], counts: { likes: 3 } },
  ],
  [
    "bluesky",
    "news.example",
    {
      "/xrpc/app.bsky.feed.getAuthorFeed?actor=news.example": {
        feed: [
          {
            post: {
              uri: "at://did:plc:a/app.bsky.feed.post/k",
              author: { did: "did:plc:a", handle: "news.example" },
              record: { text: "Hello", createdAt: DATE },
              embed: { record: {} },
              repostCount: 2,
            },
          },
        ],
      },
    },
    { url: "https://bsky.app/profile/did:plc:a/post/k", counts: { shares: 2 } },
  ],
  [
    "hackernews",
    undefined,
    {
      "/api/v1/search_by_date?tags=front_page": {
        hits: [{ objectID: "9", title: "Ask HN", points: 5, created_at_i: Date.parse(DATE) / 1000 }],
      },
    },
    { url: "https://news.ycombinator.com/item?id=9" },
  ],
  [
    "github",
    "org/shop",
    {
      "/repos/org/shop/releases": [
        { id: 1, tag_name: "v1", html_url: "https://github.com/r", published_at: DATE },
        { id: 2, tag_name: "draft", html_url: "", published_at: null },
      ],
    },
    { title: "v1" },
  ],
  [
    "github",
    "someone",
    {
      "/users/someone/events": [
        {
          id: "1",
          type: "PullRequestEvent",
          repo: { name: "org/shop" },
          payload: { action: "opened" },
          created_at: DATE,
        },
      ],
    },
    { title: "Pull request opened in org/shop" },
  ],
  [
    "youtube",
    `https://www.youtube.com/channel/${CHANNEL}`,
    {
      [`/feeds/videos.xml?channel_id=${CHANNEL}`]: `<feed xmlns="http://www.w3.org/2005/Atom" xmlns:media="http://search.yahoo.com/mrss/"><entry><id>v</id><published>${DATE}</published><media:group><media:description>Hello</media:description><media:community><media:statistics views="8"/></media:community></media:group></entry></feed>`,
    },
    { text: "Hello", counts: { views: 8 } },
  ],
])("a %s source for %s gives the one post shape", async (type, account, answers, expected) => {
  const provider = await standInForTest(({ url }, response) => {
    const answer = Object.entries(answers).find(([start]) => url.startsWith(start))?.[1];
    return typeof answer === "string"
      ? response.end(answer)
      : sendJson(response, answer ?? {}, answer ? 200 : 404);
  });
  const { handle } = await me.post("/sources", {
    handle: uniqueName(),
    type,
    account,
    baseUrl: provider.url,
  });
  expect(await me.all(`/sources/${handle}/posts`)).toMatchObject([{ publishedAt: DATE, ...expected }]);
});

test("a refresh pages back until it meets a known post", async () => {
  let newest = 1;
  const provider = await standInForTest(({ url }, response) => {
    const page = Number(/page=(\d+)/.exec(url)?.[1] ?? 0);
    sendJson(response, { page, nbPages: 9, hits: [{ objectID: String(newest - page), created_at_i: 1 }] });
  });
  const { handle } = await me.post("/sources", {
    handle: uniqueName(),
    type: "hackernews",
    baseUrl: provider.url,
  });
  await me.post(`/sources/${handle}/refresh`);
  newest = 3;
  expect([await me.post(`/sources/${handle}/refresh`), provider.received.length]).toEqual([
    { added: 2, postCount: 3 },
    4,
  ]);
});

test("clear keeps the data; delete warns, exports, needs an owner, is audited, and leaves requests alone", async () => {
  const { provider, read, handle } = await sourceOn(listing(1, 2));
  const [request, selection] = [await me.capture(await me.endpoint()), { source: handle }];
  await read();
  provider.answer = listing(3);
  expect(await (await newTeammate(me, "member")).status("POST", "/cache/clear", selection)).toBe(403);
  await me.post("/cache/clear", selection);
  expect(await read()).toMatchObject({ status: "MISS", titles: ["Post 3", "Post 2", "Post 1"] });

  expect((await refusedFields(me, "POST", "/cache/delete", selection)).confirm).toMatch(
    /3 stored posts.*may never return/,
  );
  expect(await me.status("POST", "/cache/delete", { sorce: handle, confirm: true })).toBe(400);
  expect(String(await me.bytes(`/cache/export?source=${handle}`)).match(/^\{"post"/gm)).toHaveLength(3);
  expect([
    (await runCli(me, ["cache", "delete", "--all"])).code,
    (await runCli(me, ["cache", "delete", "--source", handle, "--confirm", "delete"])).code,
  ]).toEqual([1, 0]);
  expect([(await read()).titles, await me.status("GET", `/requests/${request.id}`)]).toEqual([
    ["Post 3"],
    200,
  ]);
  expect((await me.all("/audit-log")).slice(0, 2)).toMatchObject([
    { action: "cache.delete", actor: me.user.email, details: { posts: 3 } },
    { action: "cache.clear" },
  ]);
  expect((await me.get("/cache/stats")).total.misses).toBeGreaterThan(2);
});

test("with the cache turned off, every read asks and nothing is stored", async () => {
  const { read, provider, handle } = await sourceOn(listing(1));
  const debugging = withKey(
    (await serverForTest({ DATABASE_URL: process.env.TEST_DATABASE_URL, HOOKWELL_CACHE: "OFF" })).url,
    me.key,
  );
  expect([
    await read("", debugging),
    await read("", debugging),
    provider.received.length,
    (await me.get(`/sources/${handle}`)).postCount,
  ]).toMatchObject([{ status: "BYPASS" }, { titles: ["Post 1"] }, 2, 0]);
});
