import { checkHmac, defineAdapter, randomSecret, z } from "hookwell/sdk";

const configSchema = z.object({
  repository: z
    .string()
    .trim()
    .regex(/^[\w-]+\/(?!\.\.?$)[\w.-]+$/, "Use the form owner/name.")
    .meta({
      title: "Repository",
      description: "As owner/name. The integration must be allowed to manage its webhooks.",
    }),
  events: z
    .array(z.string())
    .min(1)
    .default(["push"])
    .meta({ title: "Events", description: "Such as push, issues or pull_request." }),
});

export default defineAdapter<z.output<typeof configSchema>, { secret: string }>({
  displayName: "GitHub repository",
  description: "Registers a webhook on a repository, verifies its requests, and removes it again.",
  integration: "github",
  configSchema,

  async subscribe(url, { repository, events }, github) {
    const secret = randomSecret();
    const answer = await github.request("POST", `/repos/${repository}/hooks`, {
      name: "web",
      active: true,
      events,
      config: { url, secret, content_type: "json" },
    });
    const hook = answer.json as
      { id?: number; message?: string; errors?: { message?: string }[] } | undefined;
    if (!answer.ok)
      throw new Error(
        `GitHub answered ${answer.status}: ${hook?.errors?.[0]?.message ?? hook?.message ?? "no reason given"}`,
      );
    return { externalId: String(hook?.id), state: { secret } };
  },

  async unsubscribe({ externalId }, { repository }, github) {
    await github.request("DELETE", `/repos/${repository}/hooks/${externalId}`);
  },

  handleRequest({ headers, bytes, json }, _config, { secret }) {
    const event = headers["x-github-event"];
    // GitHub pings while the webhook is being created, before the secret is stored.
    if (event === "ping" && !secret) return { type: "handshake", body: "pong" };
    if (!checkHmac(bytes, secret, headers["x-hub-signature-256"], { prefix: "sha256=" }))
      return { type: "rejection", status: 401, message: "The signature is missing or wrong." };
    if (event === "ping") return { type: "handshake", body: "pong" };
    const action = (json as { action?: string } | undefined)?.action;
    return {
      type: "delivery",
      data: json,
      eventType: action ? `${event}.${action}` : event,
      duplicateKey: headers["x-github-delivery"],
    };
  },
});
