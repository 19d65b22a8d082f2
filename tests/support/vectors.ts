import { createHmac } from "node:crypto";
import vectors from "../data/signature-vectors.json" with { type: "json" };

export const VECTORS = vectors;

export const vectorOf = (provider) => VECTORS.find((vector) => vector.provider === provider && vector.valid);

export const hmac = (secret, content, encoding = "hex", algorithm = "sha256") =>
  createHmac(algorithm, secret).update(content).digest(encoding);
