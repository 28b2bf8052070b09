import { createHash, randomBytes } from "node:crypto";

export function newSecret(): string {
  return `cascata_${randomBytes(32).toString("base64url")}`;
}

/** A fast hash is enough: 256 random bits cannot be guessed from it, unlike a password. */
export function hashSecret(secret: string): string {
  return createHash("sha256").update(secret).digest("hex");
}
