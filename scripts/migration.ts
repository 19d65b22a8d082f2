// `npm run migration -- NAME` writes what the schema has and the migrations lack. `--check` only reports it.
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import pg from "pg";
import { migrate } from "@/lib/platform/database/migrate";
import { startTemporaryDatabase } from "./temporary-database";

async function missingSql(): Promise<string | undefined> {
  const database = await startTemporaryDatabase();
  try {
    const client = new pg.Client(database.url);
    await client.connect();
    await migrate(client, "prisma/migrations").finally(() => client.end());
    const sql = execFileSync(
      "node_modules/.bin/prisma",
      ["migrate", "diff", "--from-config-datasource", "--to-schema", "prisma/schema", "--script"],
      { env: { ...process.env, DATABASE_URL: database.url, CHECKPOINT_DISABLE: "1" }, encoding: "utf8" },
    );
    return /^(?!--)\S/m.test(sql) ? `${sql.trim()}\n` : undefined;
  } finally {
    await database.stop();
  }
}

const name = process.argv[2] ?? "";
if (name !== "--check" && !/^\w+$/.test(name)) {
  console.error("Usage: npm run migration -- name_in_snake_case");
  process.exit(2);
}
const sql = await missingSql();
if (!sql) {
  console.log("The migrations match the schema.");
} else if (name === "--check") {
  console.error(`The migrations lack this; add it with "npm run migration -- NAME":\n${sql}`);
  process.exitCode = 1;
} else {
  const folder = `prisma/migrations/${new Date().toISOString().replace(/\D/g, "").slice(0, 14)}_${name}`;
  mkdirSync(folder);
  writeFileSync(`${folder}/migration.sql`, sql);
  console.log(`Wrote ${folder}`);
}
