import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { deflateSync } from "node:zlib";
import {
  addTransactionCapability,
  Curve,
  generateSignalPubKey,
  getBinaryNodeChild,
  hmacSign,
  initAuthCreds,
  proto,
  unpadRandomMax16,
  WA_ADV_ACCOUNT_SIG_PREFIX,
  writeRandomPadMax16,
} from "baileys";
import { makeLibSignalRepository } from "baileys/lib/Signal/libsignal.js";
import { pino } from "pino";
import { WebSocketServer } from "ws";
import { acceptWhatsAppClient, ROOT_KEY } from "./whatsapp-wire";

const SERVER = "s.whatsapp.net";
export const FRIEND_JID = `15550100@${SERVER}`;
const node = (tag, attrs = {}, content = undefined) => ({ tag, attrs, content });
const newStanzaId = () => randomBytes(8).toString("hex").toUpperCase();
const now = () => String(Math.floor(Date.now() / 1000));

/** A contact's end of the Signal session with a device, from the keys that the device registered with. */
async function signalPeer(jid, { eIdent, eRegid, eSkeyId, eSkeyVal, eSkeySig }) {
  const logger = pino({ enabled: false });
  const stored = {};
  const keys = {
    get: (type, ids) => Object.fromEntries(ids.map((id) => [id, stored[type]?.[id]])),
    set: (data) =>
      Object.entries(data).forEach(([type, values]) => Object.assign((stored[type] ??= {}), values)),
  };
  const peer = makeLibSignalRepository(
    { creds: initAuthCreds(), keys: addTransactionCapability(keys, logger, { maxCommitRetries: 1 }) },
    logger,
  );
  const signedPreKey = {
    keyId: eSkeyId.readUIntBE(0, 3),
    publicKey: generateSignalPubKey(eSkeyVal),
    signature: eSkeySig,
  };
  await peer.injectE2ESession({
    jid,
    session: {
      registrationId: eRegid.readUInt32BE(),
      identityKey: generateSignalPubKey(eIdent),
      signedPreKey,
    },
  });
  return peer;
}

function pairSuccess(qrcode, number) {
  const [, , identityKey, secret] = qrcode.split(",").map((field) => Buffer.from(field, "base64"));
  const phoneKey = Curve.generateKeyPair();
  const deviceDetails = proto.ADVDeviceIdentity.encode({
    rawId: 1,
    timestamp: Number(now()),
    keyIndex: 1,
  }).finish();
  const accountSignature = Curve.sign(
    phoneKey.private,
    Buffer.concat([WA_ADV_ACCOUNT_SIG_PREFIX, deviceDetails, identityKey]),
  );
  const details = proto.ADVSignedDeviceIdentity.encode({
    details: deviceDetails,
    accountSignatureKey: phoneKey.public,
    accountSignature,
  }).finish();
  return node("pair-success", {}, [
    node(
      "device-identity",
      {},
      proto.ADVSignedDeviceIdentityHMAC.encode({ details, hmac: hmacSign(details, secret) }).finish(),
    ),
    node("device", { jid: `${number}:1@${SERVER}`, lid: `9${number}:1@lid` }),
  ]);
}

function historyOf() {
  const old = {
    key: { id: "OLD1", remoteJid: FRIEND_JID },
    message: { conversation: "From before the link" },
    messageTimestamp: 1_700_000_000,
  };
  const history = proto.HistorySync.encode({
    syncType: 0,
    conversations: [{ id: FRIEND_JID, name: "A friend", messages: [{ message: old }] }],
  }).finish();
  const historySyncNotification = { syncType: 0, initialHistBootstrapInlinePayload: deflateSync(history) };
  return proto.Message.encode({
    protocolMessage: {
      type: proto.Message.ProtocolMessage.Type.HISTORY_SYNC_NOTIFICATION,
      historySyncNotification,
    },
  }).finish();
}

const QUERIES = {
  count: () => [node("count", { value: "800" })],
  digest: () => [node("digest")],
  sync: ({ content }) => [
    node(
      "sync",
      {},
      content.map(({ attrs }) => node("collection", { name: attrs.name, version: "0" })),
    ),
  ],
  usync: (query) => {
    const friend = node("user", { jid: FRIEND_JID }, [
      node("devices", {}, [node("device-list", {}, [node("device", { id: "0" })])]),
    ]);
    const isAsked = getBinaryNodeChild(query, "list").content.some(({ attrs }) => attrs.jid === FRIEND_JID);
    return [node("usync", {}, [node("list", {}, isAsked ? [friend] : [])])];
  },
};

/** WhatsApp's server and its phones, as far as pairing by QR code and one chat need them. */
export async function startWhatsApp() {
  const server = new WebSocketServer({ host: "127.0.0.1", port: 0 });
  await once(server, "listening");
  /** By Noise key. */
  const devices = new Map();
  const acknowledged = [];

  function welcome(device, send) {
    if (device.isBanned || !device.number)
      return send("failure", { reason: device.isBanned ? "403" : "401" });
    send("success", { lid: `9${device.number}:1@lid`, t: now() });
  }

  function onActive(device, send) {
    device.isActive = true;
    for (const [attrs, content] of device.waiting.splice(0))
      send("message", { ...attrs, offline: "1" }, content);
    send("ib", {}, [node("offline", { count: "0" })]);
    if (!device.hasHistory)
      send(
        "message",
        { id: newStanzaId(), from: `${device.number}@${SERVER}`, category: "peer", type: "text", t: now() },
        [node("plaintext", {}, historyOf())],
      );
    device.hasHistory = true;
  }

  async function onStanza(device, send, stanza) {
    const { tag, attrs, content } = stanza;
    const query = content?.[0];
    if (tag === "ack") acknowledged.push(attrs);
    if (query?.tag === "pair-device-sign") return send("stream:error", { code: "515" });
    if (query?.tag === "remove-companion-device") device.number = undefined;
    if (tag === "iq" && attrs.type !== "result")
      send("iq", { id: attrs.id, type: "result", from: SERVER }, QUERIES[query?.tag]?.(query));
    if (query?.tag === "active") onActive(device, send);
    if (tag !== "message") return;
    const [sealed] = getBinaryNodeChild(stanza, "participants").content[0].content;
    const plain = await device.friend.decryptMessage({
      jid: device.jid,
      type: sealed.attrs.type,
      ciphertext: sealed.content,
    });
    device.received.push(proto.Message.decode(unpadRandomMax16(plain)).extendedTextMessage.text);
  }

  server.on("connection", (socket) =>
    acceptWhatsAppClient(socket, ({ noiseKey, payload: { devicePairingData }, send }) => {
      const device =
        devices.get(noiseKey) ??
        devices
          .set(noiseKey, { registration: devicePairingData, sockets: new Set(), waiting: [], received: [] })
          .get(noiseKey);
      Object.assign(device, { send, isActive: false }).sockets.add(socket);
      socket.on("close", () => device.sockets.delete(socket));
      if (devicePairingData)
        send("iq", { id: newStanzaId(), type: "set", from: SERVER }, [
          node(
            "pair-device",
            {},
            [1, 2].map(() => node("ref", {}, Buffer.from(newStanzaId()))),
          ),
        ]);
      else welcome(device, send);
      return (stanza) => onStanza(device, send, stanza);
    }),
  );

  const deviceOf = (qrcode) => devices.get(qrcode.split(",")[1]);

  async function scan(qrcode, number, { isBanned = false } = {}) {
    const device = deviceOf(qrcode);
    if (device.sockets.size === 0) throw new Error("This code no longer works.");
    const jid = `${number}:1@${SERVER}`;
    Object.assign(device, { number, jid, isBanned, friend: await signalPeer(jid, device.registration) });
    device.send("iq", { id: newStanzaId(), type: "set", from: SERVER }, [pairSuccess(qrcode, number)]);
    async function write(text, id = newStanzaId()) {
      const { type, ciphertext } = await device.friend.encryptMessage({
        jid,
        data: writeRandomPadMax16(proto.Message.encode({ conversation: text }).finish()),
      });
      const stanza = [
        { id, from: FRIEND_JID, type: "text", t: now(), notify: "A friend" },
        [node("enc", { v: "2", type }, ciphertext)],
      ];
      if (device.sockets.size > 0 && device.isActive) device.send("message", ...stanza);
      else device.waiting.push(stanza);
      return () => write(text, id);
    }
    return {
      write,
      received: () => device.received,
      signOut: () => {
        device.number = undefined;
        device.send("stream:error", { code: "401" }, [node("conflict", { type: "device_removed" })]);
      },
      isLinked: () => Boolean(device.number),
      connections: () => device.sockets.size,
      drop: () => device.sockets.forEach((socket) => socket.terminate()),
    };
  }

  return {
    scan,
    acknowledged,
    port: server.address().port,
    retireSecret: (qrcode) =>
      deviceOf(qrcode).send("notification", { id: "refresh1", type: "companion_reg_refresh", from: SERVER }),
    settings: {
      STAND_IN_WHATSAPP_URL: `ws://127.0.0.1:${server.address().port}`,
      STAND_IN_WHATSAPP_ROOT_KEY: Buffer.from(ROOT_KEY.public).toString("hex"),
    },
    close: () => server.close(),
  };
}
