import { randomUUID } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { temporaryFolder } from "./servers";

export const uniqueName = () => `a-${randomUUID().slice(0, 8)}`;

export const newAdapter = (me, settings = {}) =>
  me.post("/adapters", {
    name: uniqueName(),
    kind: "jsonpath",
    auth: { type: "none" },
    fields: {},
    ...settings,
  });

/** Posts to an adapter's URL, and gives the status and the parsed answer. */
export async function signal({ url }, body, headers = {}) {
  const response = await fetch(url, {
    method: "POST",
    headers: { "Content-Type": "application/json", ...headers },
    body: body?.constructor === Object || Array.isArray(body) ? JSON.stringify(body) : body,
  });
  return { status: response.status, ...(await response.json()) };
}

/** A folder for `HOOKWELL_WORKSPACE_DIR`, with the given files. */
export function workspaceWith(files) {
  const folder = temporaryFolder();
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), text);
  }
  return folder;
}
