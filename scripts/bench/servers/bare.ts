// The yardstick for rate: reads the body and stores nothing.
import { createServer } from "node:http";

createServer((request, response) => request.on("end", () => response.end()).resume()).listen(
  Number(process.argv[2]),
  "127.0.0.1",
);
