import { range } from "./load";

export const ALL_BYTES = Buffer.from(range(256, 0));

export const typed = (type, body, headers = {}) => ({ headers: { "Content-Type": type, ...headers }, body });

export const json = (value, headers = {}) =>
  typed("application/json", typeof value === "string" ? value : JSON.stringify(value), headers);

export function upload() {
  const body = new FormData();
  body.append("note", "Grüße");
  body.append("file", new Blob([ALL_BYTES]), "bytes ü.bin");
  return { body };
}
