import { appendFile, mkdir } from "node:fs/promises";
import path from "node:path";
import { defineWorkflow, stringifyExact } from "hookwell/sdk";

export default defineWorkflow({
  description: "Appends what it is given to the day's NDJSON file, in archive/ of the data folder.",

  async run(parameters, { _event, workspace, logger }) {
    const folder = path.join(process.env.HOOKWELL_DATA_DIR || ".hookwell", "archive", workspace.id);
    const file = `${_event.received_at.slice(0, 10)}.ndjson`;
    await mkdir(folder, { recursive: true, mode: 0o700 });
    // A retry can write a line twice; the id tells.
    await appendFile(
      path.join(folder, file),
      `${stringifyExact({ id: _event.id, type: _event.type, at: _event.received_at, data: parameters })}\n`,
    );
    logger.info("Archived", _event.id);
    return { file };
  },
});
