// The yardstick for latency: one INSERT for each request, answered after its commit.
import { createServer } from "node:http";
import pg from "pg";

const client = new pg.Client(process.argv[3]);
await client.connect();
await client.query("CREATE TABLE plain (id bigserial PRIMARY KEY, headers text, body bytea)");

createServer((request, response) => {
  const chunks: Buffer[] = [];
  request.on("data", (chunk: Buffer) => chunks.push(chunk));
  request.on("end", () => {
    const values = [JSON.stringify(request.rawHeaders), Buffer.concat(chunks)];
    void client.query("INSERT INTO plain (headers, body) VALUES ($1, $2)", values).then(() => response.end());
  });
}).listen(Number(process.argv[2]), "127.0.0.1");
