import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import type pg from "pg";
import { parametersOf, withParameters } from "./url.ts";

// node-postgres takes every sslmode for verify-full. Its libpq switch reads neither PGSSLMODE, the default
// files nor sslrootcert=system, so the settings are read here.

const FILES = { sslrootcert: "root.crt", sslcert: "postgresql.crt", sslkey: "postgresql.key" };
type FileSetting = keyof typeof FILES;

const MODES = ["disable", "allow", "prefer", "require", "verify-ca", "verify-full"];
/** node-postgres's own name for "require", which URLs in use may hold. */
const NO_VERIFY = "no-verify";

function setting(url: string, name: string): string | undefined {
  return parametersOf(url).get(name) || process.env[`PG${name.toUpperCase()}`] || undefined;
}

function readFile(url: string, name: FileSetting): Buffer | undefined {
  const given = setting(url, name);
  if (given) return given === "system" ? undefined : readFileSync(given);
  const { APPDATA } = process.env;
  const folder =
    process.platform === "win32" && APPDATA ? join(APPDATA, "postgresql") : join(homedir(), ".postgresql");
  const path = join(folder, FILES[name]);
  return existsSync(path) ? readFileSync(path) : undefined;
}

/** Undefined where the URL asks for TLS in node-postgres's own terms (`ssl=true`), which then stand. */
export function sslModeOf(url: string): string | undefined {
  const parameters = parametersOf(url);
  const ownTerms = ["ssl", "sslnegotiation", ...Object.keys(FILES)].some((name) => parameters.has(name));
  const systemRoots = setting(url, "sslrootcert") === "system";
  if (ownTerms && !systemRoots && !parameters.has("sslmode")) return undefined;
  const mode = setting(url, "sslmode") ?? (systemRoots ? "verify-full" : "prefer");
  if (![...MODES, NO_VERIFY].includes(mode)) throw new Error(`sslmode is one of ${MODES.join(", ")}`);
  if (systemRoots && mode !== "verify-full") throw new Error("sslrootcert=system needs sslmode=verify-full");
  return mode;
}

/** "allow" and "prefer" depend on the server, and mean no TLS until `settleUrl` has asked it. */
export function tlsConfig(url: string): Pick<pg.ClientConfig, "connectionString" | "ssl"> {
  const mode = sslModeOf(url);
  if (mode === undefined) return { connectionString: url };
  const read = ["ssl", "sslmode", ...Object.keys(FILES)].map((name) => [name, undefined]);
  const connectionString = withParameters(url, Object.fromEntries(read));
  if (["disable", "allow", "prefer"].includes(mode)) return { connectionString, ssl: false };

  const ca = mode === NO_VERIFY ? undefined : readFile(url, "sslrootcert");
  // Anyone can get a certificate from a public authority, so without a root of one's own the name must count.
  const anyName = ca !== undefined && mode !== "verify-full";
  return {
    connectionString,
    ssl: {
      ca,
      cert: readFile(url, "sslcert"),
      key: readFile(url, "sslkey"),
      rejectUnauthorized: ca !== undefined || mode.startsWith("verify-"),
      ...(anyName && { checkServerIdentity: () => undefined }),
    },
  };
}

/** What to set, if a connection failed on the server's certificate. */
export function tlsAdvice({ code = "" }: NodeJS.ErrnoException): string {
  if (code === "ERR_TLS_CERT_ALTNAME_INVALID")
    return ". Connect by a name in the certificate, or set sslmode=verify-ca with sslrootcert.";
  return /SELF_SIGNED|UNABLE_TO_(GET_ISSUER|VERIFY)/.test(code)
    ? ". Set sslrootcert to the file of the authority that signed it. With none, sslmode=require encrypts without checking."
    : "";
}
