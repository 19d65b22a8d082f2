import { createHmac, randomUUID } from "node:crypto";
import { sendJson, startStandIn } from "../stand-in";

const UNIPILE_KEY = "a-unipile-api-key";
const newName = (prefix) => `${prefix}_${randomUUID().slice(0, 8)}`;
const failure = (status, type, detail = "") => ({ object: "Error", status, type, title: "Refused", detail });

/** Unipile's API v2, as its SDK's types describe it. */
export async function startUnipile() {
  const [intents, accounts, webhooks] = [new Map(), new Map(), new Map()];
  const standIn = await startStandIn(async ({ method, url, headers, body }, response) => {
    const { pathname, searchParams } = new URL(url, standIn.url);
    const [pattern, handle] = ROUTES.find(([each]) => each.test(`${method} ${pathname}`));
    const input = body.length > 0 ? JSON.parse(body) : Object.fromEntries(searchParams);
    const result =
      headers["x-api-key"] === UNIPILE_KEY
        ? await handle(input, ...pattern.exec(`${method} ${pathname}`).slice(1))
        : failure(401, "api/missing_authorization");
    if (result.status === 429) response.setHeader("retry-after", "120");
    sendJson(response, result, result.object === "Error" ? result.status : 200);
  });

  const codeOf = (intent) => ({
    object: "AuthenticationQrCode",
    intent_id: intent.id,
    qrcode: (intent.qrcode = newName("qr")),
  });
  const shown = ({ id, user_id, status, is_locked }) => ({
    object: "Account",
    id,
    user_id,
    name: "Test phone",
    status,
    is_locked,
  });
  const ofAccount =
    (handle) =>
    (input, id, ...rest) =>
      accounts.has(id) ? handle(accounts.get(id), input, ...rest) : failure(404, "api/resource_not_found");
  const ofProvider = (handle) =>
    ofAccount((account, input, chatId = "chat.1") => {
      if (standIn.isLimiting) return failure(429, "api/too_many_requests");
      if (account.status !== "running") return failure(401, "provider/invalid_authorization");
      return chatId === "chat.1" ? handle(account, input) : failure(404, "provider/resource_not_found");
    });

  function post(account, fields) {
    const message = {
      object: "Message",
      id: newName("msg"),
      chat_id: "chat.1",
      sender_id: "friend",
      timestamp: new Date().toISOString(),
      is_sender: false,
      attachments: [],
      ...fields,
    };
    account.messages.unshift(message);
    return message;
  }

  function finish(intent) {
    const { number, isBanned } = intent.scanned;
    const same = [...accounts.values()].find(({ user_id }) => user_id === String(number));
    if (same && !intent.account_id) return failure(403, "api/already_exists", same.id);
    if (intent.account_id && same?.id !== intent.account_id) return failure(401, "provider/account_mismatch");
    intent.account = Object.assign(
      same ?? {
        id: newName("acc"),
        user_id: String(number),
        is_locked: isBanned,
        messages: [],
        received: [],
      },
      { status: "running" },
    );
    return shown(accounts.set(intent.account.id, intent.account).get(intent.account.id));
  }

  const ROUTES = [
    [
      /^POST \/v2\/auth\/intent$/,
      (input) => {
        if (input.provider === "google_messages" && !standIn.offersGoogleMessages)
          return failure(400, "api/invalid_parameters", "provider");
        const intent = { ...input, id: newName("intent") };
        return codeOf(intents.set(intent.id, intent).get(intent.id));
      },
    ],
    [
      /^POST \/v2\/auth\/checkpoint$/,
      async ({ intent_id, code }) => {
        const intent = intents.get(intent_id);
        if (!intent.scanned) await new Promise((resolve) => (intent.wake = resolve));
        const { password, problem } = intent.scanned ?? {};
        if (!intent.scanned) return codeOf(intent);
        if (problem) return failure(...problem);
        if (!password || [code, intent.credentials.twofa].includes(password)) return finish(intent);
        return code
          ? failure(401, "provider/invalid_checkpoint_code")
          : { object: "AuthenticationCheckpoint", intent_id, checkpoint: { type: "2FA", platform: "APP" } };
      },
    ],
    [
      /^POST \/v2\/webhooks\/endpoints\/$/,
      (input) => {
        const webhook = { ...input, object: "WebhookEndpoint", id: newName("we"), secret: newName("wes") };
        return webhooks.set(webhook.id, webhook).get(webhook.id);
      },
    ],
    [/^DELETE \/v2\/webhooks\/endpoints\/(\w+)$/, (_, id) => ({ success: webhooks.delete(id) })],
    [/^GET \/v2\/accounts\/(\w+)$/, ofAccount(shown)],
    [/^DELETE \/v2\/accounts\/(\w+)$/, ofAccount(({ id }) => ({ success: accounts.delete(id) }))],
    [
      /^GET \/v2\/(\w+)\/chats$/,
      ofProvider(({ messages }) => ({
        data: [
          {
            object: "Chat",
            id: "chat.1",
            name: "A friend",
            type: "1to1",
            last_message_timestamp: messages[0]?.timestamp,
          },
        ],
      })),
    ],
    [
      /^GET \/v2\/(\w+)\/chats\/([^/]+)\/messages$/,
      ofProvider(({ messages }, { limit, cursor = "0" }) => {
        const end = Number(cursor) + Number(limit);
        return {
          data: messages.slice(Number(cursor), end),
          next_cursor: end < messages.length ? String(end) : undefined,
        };
      }),
    ],
    [
      /^POST \/v2\/(\w+)\/chats\/([^/]+)\/messages\/send$/,
      ofProvider((account, { text }) => {
        account.received.push(text);
        return { object: "MessageSent", message_id: [post(account, { text, is_sender: true }).id] };
      }),
    ],
  ];

  /** Sends it again until it is taken, as Unipile does. */
  async function emit({ id }, type, payload) {
    const { url, secret } = [...webhooks.values()].find(
      ({ account_ids, trigger_events }) => account_ids.includes(id) && trigger_events.includes(type),
    );
    const body = JSON.stringify({ id: newName("evt"), type, account_id: id, payload });
    const time = Math.floor(Date.now() / 1000);
    const headers = {
      "unipile-signature": `t=${time},v0=${createHmac("sha256", secret).update(`${time}.${body}`).digest("hex")}`,
    };
    const isTaken = await fetch(url, { method: "POST", headers, body }).then(
      ({ ok }) => ok,
      () => false,
    );
    if (!isTaken) setTimeout(() => emit({ id }, type, payload), 1000).unref();
  }

  const intentOf = (qrcode) => [...intents.values()].find((intent) => intent.qrcode === qrcode);

  async function scan(qrcode, number, { isBanned = false, ...rest } = {}) {
    const intent = Object.assign(intentOf(qrcode), { scanned: { number, isBanned, ...rest } });
    intent.wake?.();
    return {
      write: async (text) => {
        const message = post(intent.account, { text, sender: { display_name: "A friend" } });
        await emit(intent.account, "message.new", message);
        return () => emit(intent.account, "message.new", message);
      },
      received: () => intent.account.received,
      signOut: () =>
        emit(Object.assign(intent.account, { status: "disconnected" }), "account.status.disconnected", {}),
      isLinked: () => accounts.has(intent.account?.id),
    };
  }

  const connect = (me, token = UNIPILE_KEY) =>
    me.post("/integrations", {
      name: "Unipile",
      provider: "unipile",
      settings: { grant: "token", token, baseUrl: standIn.url },
    });
  return Object.assign(standIn, { scan, connect, intentOf, webhooks });
}
