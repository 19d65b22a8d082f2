import {
  aesDecryptGCM,
  aesEncryptGCM,
  Curve,
  decodeBinaryNode,
  encodeBinaryNode,
  hkdf,
  NOISE_MODE,
  NOISE_WA_HEADER,
  proto,
  sha256,
} from "baileys";

export const ROOT_KEY = Curve.generateKeyPair();
const STATIC_KEY = Curve.generateKeyPair();
const NOTHING = Buffer.alloc(0);

function certificate(signer, key, issuerSerial) {
  const details = proto.CertChain.NoiseCertificate.Details.encode({
    serial: issuerSerial + 1,
    issuerSerial,
    key,
  }).finish();
  return { details, signature: Curve.sign(signer.private, details) };
}

function nonce(count) {
  const bytes = Buffer.alloc(12);
  bytes.writeUInt32BE(count, 8);
  return bytes;
}

/** The responder's side of a Noise XX handshake. */
class Handshake {
  hash = Buffer.from(NOISE_MODE);
  chain = this.hash;
  count = 0;

  absorb(bytes) {
    this.hash = sha256(Buffer.concat([this.hash, bytes]));
    return bytes;
  }

  split(secret) {
    const keys = Buffer.from(hkdf(secret, 64, { salt: this.chain, info: "" }));
    return [keys.subarray(0, 32), keys.subarray(32)];
  }

  agree(own, theirs) {
    [this.chain, this.key] = this.split(Curve.sharedKey(own.private, theirs));
    this.count = 0;
  }

  seal = (bytes) => this.absorb(aesEncryptGCM(bytes, this.key, nonce(this.count++), this.hash));

  open(bytes) {
    const plain = aesDecryptGCM(bytes, this.key, nonce(this.count++), this.hash);
    this.absorb(bytes);
    return plain;
  }
}

/** Shakes hands on a WebSocket, and then passes stanzas. `onClient` returns the listener for them. */
export function acceptWhatsAppClient(socket, onClient) {
  const [noise, ephemeral, intermediate] = [
    new Handshake(),
    Curve.generateKeyPair(),
    Curve.generateKeyPair(),
  ];
  const sendFrame = (bytes) => socket.send(Buffer.concat([nonce(bytes.length).subarray(9), bytes]));

  function onHello(frame) {
    const theirs = proto.HandshakeMessage.decode(frame.subarray(NOISE_WA_HEADER.length)).clientHello
      .ephemeral;
    for (const bytes of [NOISE_WA_HEADER, theirs, ephemeral.public]) noise.absorb(bytes);
    noise.agree(ephemeral, theirs);
    const sealedKey = noise.seal(STATIC_KEY.public);
    noise.agree(STATIC_KEY, theirs);
    const chain = {
      intermediate: certificate(ROOT_KEY, intermediate.public, 0),
      leaf: certificate(intermediate, STATIC_KEY.public, 1),
    };
    const serverHello = {
      ephemeral: ephemeral.public,
      static: sealedKey,
      payload: noise.seal(proto.CertChain.encode(chain).finish()),
    };
    sendFrame(proto.HandshakeMessage.encode({ serverHello }).finish());
    onFrame = onFinish;
  }

  function onFinish(frame) {
    const { clientFinish } = proto.HandshakeMessage.decode(frame);
    const noiseKey = noise.open(clientFinish.static);
    noise.agree(ephemeral, noiseKey);
    const payload = proto.ClientPayload.decode(noise.open(clientFinish.payload));
    const [readKey, writeKey] = noise.split(NOTHING);
    let [read, written] = [0, 0];
    const send = (tag, attrs, content = undefined) =>
      sendFrame(
        aesEncryptGCM(encodeBinaryNode({ tag, attrs, content }), writeKey, nonce(written++), NOTHING),
      );
    const onStanza = onClient({ noiseKey: noiseKey.toString("base64"), payload, send });
    onFrame = (bytes) =>
      decodeBinaryNode(aesDecryptGCM(bytes, readKey, nonce(read++), NOTHING)).then(onStanza);
  }

  let onFrame = onHello;
  // Each message holds one frame behind its 3-byte length. The first has the 4-byte intro before that.
  socket.on("message", (bytes) => onFrame(bytes.subarray(3)));
}
