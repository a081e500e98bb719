import { createHash, X509Certificate } from "node:crypto";

export interface Certificate {
  /** The certificate and its private key, in PEM. */
  readonly cert: string;
  readonly key: string;
  /** The SHA-256 of its public key in base64, by which a browser is told to trust it. */
  readonly keyHash: string;
}

const DNS_NAME = 2;

/** A self-signed certificate for `names`, good for a year. It is held in memory only, and no trust store learns of it. */
export async function makeCertificate(names: readonly string[]): Promise<Certificate> {
  // The library is slow to load, and the commands that serve plain HTTP have no use for it.
  const { generate } = await import("selfsigned");
  const { cert, private: key } = await generate([{ name: "commonName", value: "maskmeter" }], {
    keyType: "ec",
    algorithm: "sha256",
    extensions: [
      { name: "extKeyUsage", serverAuth: true },
      { name: "subjectAltName", altNames: names.map((value) => ({ type: DNS_NAME, value })) },
    ],
  });
  const publicKey = new X509Certificate(cert).publicKey.export({ type: "spki", format: "der" });
  return { cert, key, keyHash: createHash("sha256").update(publicKey).digest("base64") };
}
