import { readFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { startEmbeddedPostgres } from "@/lib/platform/embedded-postgres/server";
import { createDatabase } from "@/scripts/temporary-database";
import { folderForTest } from "../support/cli";
import { startProxy } from "../support/tcp-proxy";
import { nodeForTest, ROUNDS, startLoad } from "./under-load";

const health = async ({ url }) => (await fetch(`${url}/api/health`)).status;

// These are Postgres's fast shutdown, its immediate one, and a crash.
test.each(["SIGINT", "SIGQUIT", "SIGKILL"])("Postgres is ended by %s and comes back", async (signal) => {
  const folder = folderForTest();
  const postgres = await startEmbeddedPostgres(folder);
  onTestFinished(postgres.stop);
  const node = await nodeForTest({ DATABASE_URL: postgres.url });
  const load = await startLoad(node);
  const postmaster = () => parseInt(readFileSync(`${folder}/postgres/postmaster.pid`, "utf8"));
  for (const _ of ROUNDS) {
    const before = postmaster();
    process.kill(before, signal);
    await expect.poll(postmaster).not.toBe(before);
    await load.goesOn();
  }
  expect(await load.finish()).toEqual([503]);
  expect(await health(node)).toBe(200);
});

test("the LISTEN connection is cut, and a change made meanwhile is not missed", async () => {
  const node = await nodeForTest();
  const load = await startLoad(node);
  const other = await node.admin.endpoint();
  for (const round of ROUNDS) {
    await fetch(other.url);
    const cut = await node.sql(
      `
      WITH unannounced AS (UPDATE endpoints SET mock_response = json_build_object('statusCode', 200 + $1::int) WHERE id = $2)
      SELECT pg_terminate_backend(pid) FROM pg_stat_activity
      WHERE datname = current_database() AND (query ILIKE 'LISTEN%' OR query = 'SELECT 1')`,
      [round, other.id],
    );
    expect(cut.length).toBeGreaterThan(0);
    await expect.poll(async () => (await fetch(other.url)).status).toBe(200 + round);
    await load.goesOn(500);
  }
  expect(await load.finish()).toEqual([]);
});

test("every connection to the database goes silent", async () => {
  const proxy = await startProxy(await createDatabase(process.env.TEST_DATABASE_URL));
  onTestFinished(proxy.close);
  const load = await startLoad(await nodeForTest({ DATABASE_URL: proxy.url }));
  proxy.stall();
  await load.isRefusing();
  expect(await load.finish()).toEqual([503]);
});

test("every write fails as on a full disk", async () => {
  const node = await nodeForTest();
  await node.sql(`
    CREATE TABLE disk AS SELECT false AS is_full;
    CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
      IF (SELECT is_full FROM public.disk) THEN RAISE disk_full; END IF;
      RETURN NULL;
    END $$;
    DO $$ DECLARE each record; BEGIN
      FOR each IN SELECT * FROM pg_tables WHERE schemaname IN ('public', 'graphile_worker') AND tablename <> 'disk' LOOP
        EXECUTE format('CREATE TRIGGER refuse BEFORE INSERT OR UPDATE OR DELETE ON %I.%I EXECUTE FUNCTION refuse()', each.schemaname, each.tablename);
      END LOOP;
    END $$`);
  const load = await startLoad(node);
  for (const _ of ROUNDS) {
    await node.sql("UPDATE disk SET is_full = true");
    await load.isRefusing();
    expect(await health(node)).toBe(503);
    await node.sql("UPDATE disk SET is_full = false");
    await load.goesOn();
  }
  expect(await load.finish()).toEqual([503]);
  expect(await health(node)).toBe(200);
});
