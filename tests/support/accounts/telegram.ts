import { getDiffieHellman, randomBytes } from "node:crypto";
import { once } from "node:events";
import { deserialize, serialize } from "node:v8";
import { WebSocketServer } from "ws";

const long = (low) => ({ low, high: 0, unsigned: false });
const now = () => Math.floor(Date.now() / 1000);
const failure = (errorCode, errorMessage) => ({ _: "mt_rpc_error", errorCode, errorMessage });
const FRIEND = { _: "user", id: 42, accessHash: long(7), firstName: "A friend" };
const PEER = { _: "peerUser", userId: FRIEND.id };

/** Answers the calls of Telegram's API that signing in by QR code and chatting need. */
export async function startTelegram() {
  const server = new WebSocketServer({ host: "127.0.0.1", port: 0 });
  await once(server, "listening");
  /** By auth key. */
  const devices = new Map();
  const people = new Map();
  const standIn = { needsPassword: false, wrongPasswords: 0, tokenSeconds: 30 };
  const push = (device, update) => device.sockets.forEach((socket) => socket.send(serialize({ update })));

  function post(person, fields) {
    const message = {
      _: "message",
      out: false,
      id: person.messages.length + 1,
      peerId: PEER,
      date: now(),
      ...fields,
    };
    person.messages.unshift(message);
    return message;
  }
  const updatesOf = (person, message, more = []) => ({
    _: "updates",
    users: [FRIEND, person.user],
    chats: [],
    date: now(),
    seq: 0,
    updates: [...more, { _: "updateNewMessage", message, pts: person.messages.length, ptsCount: 1 }],
  });
  const signIn = (device) => ({ _: "auth.authorization", user: (device.person = device.scannedBy).user });

  const BEFORE_SIGN_IN = {
    "auth.exportLoginToken": (device) => {
      if (!device.scannedBy)
        return {
          _: "auth.loginToken",
          token: (device.token = randomBytes(16)),
          expires: now() + standIn.tokenSeconds,
        };
      return standIn.needsPassword
        ? failure(401, "SESSION_PASSWORD_NEEDED")
        : { _: "auth.loginTokenSuccess", authorization: signIn(device) };
    },
    "account.getPassword": () => ({
      _: "account.password",
      srpB: randomBytes(256),
      srpId: long(1),
      currentAlgo: {
        _: "passwordKdfAlgoSHA256SHA256PBKDF2HMACSHA512iter100000SHA256ModPow",
        salt1: randomBytes(32),
        salt2: randomBytes(16),
        g: 3,
        p: getDiffieHellman("modp14").getPrime(),
      },
    }),
    "auth.checkPassword": (device) =>
      standIn.wrongPasswords-- > 0 ? failure(400, "PASSWORD_HASH_INVALID") : signIn(device),
  };
  const SIGNED_IN = {
    "users.getUsers": ({ person }, { id }) => (id[0]._ === "inputUserSelf" ? [person.user] : []),
    "updates.getState": ({ person }) => ({
      _: "updates.state",
      pts: person.messages.length,
      qts: 0,
      date: now(),
      seq: 0,
      unreadCount: 0,
    }),
    "updates.getDifference": () => ({ _: "updates.differenceEmpty", date: now(), seq: 0 }),
    "messages.getDialogs": ({ person }, { offsetId }) => {
      const messages = offsetId ? [] : person.messages.slice(0, 1);
      return {
        _: "messages.dialogs",
        chats: [],
        users: [FRIEND, person.user],
        messages,
        dialogs: messages.map(({ id }) => ({ _: "dialog", peer: PEER, topMessage: id })),
      };
    },
    "messages.getHistory": ({ person }, { offsetId, limit, peer }) =>
      peer.userId !== FRIEND.id
        ? failure(400, "PEER_ID_INVALID")
        : {
            _: "messages.messages",
            chats: [],
            topics: [],
            users: [FRIEND, person.user],
            messages: person.messages.filter(({ id }) => !offsetId || id < offsetId).slice(0, limit),
          },
    "messages.sendMessage": ({ person }, { message: text, randomId }) => {
      person.received.push(text);
      const message = post(person, {
        out: true,
        fromId: { _: "peerUser", userId: person.user.id },
        message: text,
      });
      return updatesOf(person, message, [{ _: "updateMessageID", id: message.id, randomId }]);
    },
    "auth.logOut": (device) => Object.assign(device, { person: undefined }) && { _: "auth.loggedOut" },
  };

  server.on("connection", (socket, { url }) => {
    const device = devices.get(url) ?? devices.set(url, { sockets: new Set() }).get(url);
    device.sockets.add(socket);
    socket.on("close", () => device.sockets.delete(socket));
    socket.on("message", (bytes) => {
      const { id, request } = deserialize(bytes);
      const refusal = !device.person
        ? "AUTH_KEY_UNREGISTERED"
        : device.person.isBanned && "USER_DEACTIVATED_BAN";
      const result =
        BEFORE_SIGN_IN[request._]?.(device) ??
        (refusal
          ? failure(401, refusal)
          : (SIGNED_IN[request._]?.(device, request) ?? failure(400, "METHOD_INVALID")));
      socket.send(serialize({ id, result }));
    });
  });

  async function scan(qrcode, number, { isBanned = false } = {}) {
    const device = [...devices.values()].find(
      ({ token, sockets }) =>
        sockets.size > 0 && qrcode === `tg://login?token=${token?.toString("base64url")}`,
    );
    if (!device) throw new Error("This code no longer works.");
    const user = { _: "user", self: true, id: number, accessHash: long(9), firstName: "Test phone" };
    const person =
      people.get(number) ?? people.set(number, { user, isBanned, messages: [], received: [] }).get(number);
    device.scannedBy = person;
    push(device, { _: "updateShort", date: now(), update: { _: "updateLoginToken" } });
    return {
      write: (text) => {
        const update = updatesOf(person, post(person, { message: text }));
        push(device, update);
        return () => push(device, update);
      },
      received: () => person.received,
      signOut: () => {
        device.person = undefined;
        push(device, { _: "updatesTooLong" });
      },
      isLinked: () => Boolean(device.person),
      connections: () => device.sockets.size,
    };
  }

  const settings = {
    STAND_IN_TELEGRAM_URL: `ws://127.0.0.1:${server.address().port}`,
    HOOKWELL_TELEGRAM_API_ID: "12345",
    HOOKWELL_TELEGRAM_API_HASH: "a-telegram-api-hash",
  };
  return Object.assign(standIn, { settings, scan, close: () => server.close() });
}
