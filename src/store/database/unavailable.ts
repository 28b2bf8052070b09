/** Why a database that is in order cannot serve now. */
export type Outage = "unreachable" | "slow" | "full" | "read_only";

export const OUTAGE_MESSAGES: Record<Outage, string> = {
  unreachable: "The database cannot be reached.",
  slow: "The database does not answer in time.",
  full: "The database is out of disk space or memory.",
  read_only: "The database is read-only.",
};

/** An outage that was seen in another process, or by a connection's silence. */
export class UnavailableError extends Error {
  constructor(
    message: string,
    readonly outage: Outage = "unreachable",
  ) {
    super(message);
  }
}

const UNREACHABLE = [
  // The network.
  "ECONN(REFUSED|RESET|ABORTED)|EPIPE|ETIMEDOUT|E(HOST|NET)(UNREACH|DOWN)|ENOTFOUND|EAI_AGAIN|08...",
  // A server that is stopping or starting, has ended the session or has no room for one, or whose disk fails.
  "57P0[1-5]|25P0[34]|53300|58030",
  // A login that stops working, as while a password is changed.
  "28000|28P01|3D000",
  // Prisma's names for the same.
  "P100[0-38]|P101[017]|P2024|P2037|DatabaseNotReachable|ConnectionClosed|SocketTimeout|TlsConnectionError",
];

/** By socket error or SQLSTATE. */
const CODES: [Outage, RegExp][] = [
  ["full", /^53[12]00$/],
  ["read_only", /^25006$/],
  ["slow", /^57014$/],
  ["unreachable", new RegExp(`^(${UNREACHABLE.join("|")})$`)],
];

/** What `pg` and Prisma throw without a code. */
const MESSAGES =
  /^(Connection terminated|timeout exceeded when trying to connect|Client (has encountered a connection error|was closed)|Transaction API error: Unable to start a transaction)/m;

export function outageOf(error: unknown): Outage | undefined {
  if (error instanceof UnavailableError) return error.outage;
  if (typeof error !== "object" || error === null) return undefined;
  const { code, originalCode, kind, message, cause, meta } = error as Record<string, unknown>;
  const names = [code, originalCode, kind].filter((name) => typeof name === "string");
  const [outage] = CODES.find(([, pattern]) => names.some((name) => pattern.test(name))) ?? [];
  if (outage) return outage;
  if (typeof message === "string" && MESSAGES.test(message)) return "unreachable";
  return (
    outageOf(cause) ?? outageOf((meta as { driverAdapterError?: unknown } | undefined)?.driverAdapterError)
  );
}

/** Whether an error means that the database cannot serve now, so that the same call may succeed later. */
export function isUnavailable(error: unknown): boolean {
  return outageOf(error) !== undefined;
}
