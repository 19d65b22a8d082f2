import { field } from "../facts";
import { inHeader } from "../header-carrier";
import type { Provider } from "../provider";

export const vercel: Provider = {
  name: "Vercel",
  secretName: "Webhook secret, or an integration's client secret",
  scheme: { carrier: inHeader("x-vercel-signature"), signed: "{body}", algorithm: "sha1", encoding: "hex" },
  eventType: field("type"),
  duplicateKey: field("id"),
};
