/** Socket errors, SQLSTATEs of a server that is stopping, starting or full, and Prisma's names for the same. */
const CODES =
  /^(ECONN(REFUSED|RESET)|EPIPE|ETIMEDOUT|E(HOST|NET)UNREACH|ENOTFOUND|EAI_AGAIN|08...|57P0[1-3]|53300|P100[128]|P1017|P2024|P2037|DatabaseNotReachable|ConnectionClosed|SocketTimeout|TooManyConnections)$/;

/** What `pg` and Prisma throw without a code. */
const MESSAGES =
  /^(Connection terminated|timeout exceeded when trying to connect|Client has encountered a connection error|Transaction API error: Unable to start a transaction)/m;

/** An outage that was seen in another process, or by its signs. */
export class UnavailableError extends Error {}

/** Whether an error means that the database cannot be reached now, so that the same call may succeed later. */
export function isUnavailable(error: unknown): boolean {
  if (error instanceof UnavailableError) return true;
  if (typeof error !== "object" || error === null) return false;
  const { code, originalCode, kind, message, cause, meta } = error as Record<string, unknown>;
  return (
    [code, originalCode, kind].some((value) => typeof value === "string" && CODES.test(value)) ||
    (typeof message === "string" && MESSAGES.test(message)) ||
    isUnavailable(cause) ||
    isUnavailable((meta as { driverAdapterError?: unknown } | undefined)?.driverAdapterError)
  );
}
