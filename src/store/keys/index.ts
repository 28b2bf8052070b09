import { recordAudit } from "../audit/record-audit.ts";
import { type Database, notify } from "../database/index.ts";
import type { ApiKey, Role } from "../generated/client.ts";
import { hashSecret, newSecret } from "./secret.ts";

/** Notified whenever a key is made or revoked. */
export const KEYS_CHANNEL = "cascata_keys";

/** The actors in the audit log that are not keys. No key can take their names. */
export const LOCAL_ACTOR = "local";
export const COMMAND_LINE_ACTOR = "command-line";

const KEY_NAME = /^[\p{L}\p{N}][\p{L}\p{N} ._@-]{0,63}$/u;

export type KeyInfo = Omit<ApiKey, "hash">;

/** Returns the secret, which is stored only as a hash. */
export async function createKey(database: Database, name: string, role: Role): Promise<string> {
  if (!KEY_NAME.test(name) || name !== name.trim()) {
    throw new Error(
      `${JSON.stringify(name)} cannot name a key. Use up to 64 letters, digits, inner spaces and . _ @ -, ` +
        "starting with a letter or digit.",
    );
  }
  if ([LOCAL_ACTOR, COMMAND_LINE_ACTOR].includes(name.toLowerCase())) {
    throw new Error(`The name "${name}" is reserved for what is done without a key.`);
  }
  const secret = newSecret();
  await database.$transaction(async (tx) => {
    const { count } = await tx.apiKey.createMany({
      data: { name, role, hash: hashSecret(secret) },
      skipDuplicates: true,
    });
    if (count === 0) {
      throw new Error(
        `A key named "${name}" exists already. Names are never reused, since the audit log refers to them.`,
      );
    }
    await recordAudit(tx, {
      actor: COMMAND_LINE_ACTOR,
      action: "CREATE_KEY",
      summary: `Made the ${role} key "${name}"`,
    });
    await notify(tx, KEYS_CHANNEL, "");
  });
  return secret;
}

/** Revoking a revoked key changes nothing. */
export async function revokeKey(database: Database, name: string): Promise<void> {
  await database.$transaction(async (tx) => {
    if (!(await tx.apiKey.findUnique({ where: { name } })))
      throw new Error(`No key is named ${JSON.stringify(name)}.`);
    const { count } = await tx.apiKey.updateMany({
      where: { name, revokedAt: null },
      data: { revokedAt: new Date() },
    });
    if (count === 0) return;
    await recordAudit(tx, {
      actor: COMMAND_LINE_ACTOR,
      action: "REVOKE_KEY",
      summary: `Revoked the key "${name}"`,
    });
    await notify(tx, KEYS_CHANNEL, "");
  });
}

export function listKeys(database: Database): Promise<KeyInfo[]> {
  return database.apiKey.findMany({ omit: { hash: true }, orderBy: { createdAt: "asc" } });
}

export function findActiveKey(database: Database, secret: string): Promise<KeyInfo | null> {
  return database.apiKey.findUnique({
    where: { hash: hashSecret(secret), revokedAt: null },
    omit: { hash: true },
  });
}

/** Revoked keys count: revoking the last one must lock a server, not open it. */
export async function hasEverHadKeys(database: Database): Promise<boolean> {
  return (await database.apiKey.findFirst({ select: { id: true } })) !== null;
}
