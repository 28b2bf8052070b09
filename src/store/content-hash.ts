import { createHash } from "node:crypto";

const isContainer = (value: unknown): value is object => typeof value === "object" && value !== null;

function canonicalJson(value: unknown): string {
  if (!isContainer(value)) return JSON.stringify(value ?? null);
  if (Array.isArray(value))
    return value.some(isContainer) ? `[${value.map(canonicalJson).join()}]` : JSON.stringify(value);
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  entries.sort(([a], [b]) => (a < b ? -1 : 1));
  return `{${entries.map(([key, item]) => `${JSON.stringify(key)}:${canonicalJson(item)}`).join()}}`;
}

/** SHA-256 of a value's compact JSON with sorted keys, so that layout and key order do not count. */
export function contentHash(value: unknown): string {
  return createHash("sha256").update(canonicalJson(value)).digest("hex");
}
