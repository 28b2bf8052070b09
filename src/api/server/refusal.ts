import { GraphQLError, type GraphQLFormattedError } from "graphql";
import type { Logger } from "pino";
import { OUTAGE_MESSAGES, outageOf } from "../../store/database/unavailable.ts";

/** The codes of the transport layer, and the HTTP status of each. */
const statuses = {
  BAD_REQUEST: 400,
  BAD_USER_INPUT: 400,
  GRAPHQL_PARSE_FAILED: 400,
  QUERY_TOO_DEEP: 400,
  QUERY_TOO_LARGE: 400,
  QUERY_TOO_COSTLY: 400,
  RESULT_TOO_LARGE: 400,
  NESTING_TOO_DEEP: 400,
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  NOT_FOUND: 404,
  BODY_TOO_LARGE: 413,
  RATE_LIMITED: 429,
  TOO_MANY_SUBSCRIPTIONS: 429,
  INTERNAL: 500,
  UNAVAILABLE: 503,
} as const;

export type RefusalCode = keyof typeof statuses;

/** A request turned away, with a message that is meant for the caller. */
export class Refusal extends GraphQLError {
  constructor(
    readonly code: RefusalCode,
    message: string,
    details: Record<string, unknown> = {},
  ) {
    super(message, { extensions: { code, ...details } });
  }

  get status(): number {
    return statuses[this.code];
  }
}

/** Anything but a refusal is logged, and reaches the caller without its message, stack or SQL. */
export function asRefusal(error: unknown, log: Logger): Refusal {
  if (error instanceof Refusal) return error;
  const outage = outageOf(error);
  if (outage) return new Refusal("UNAVAILABLE", `${OUTAGE_MESSAGES[outage]} Try again shortly.`);
  log.error({ err: error }, "request failed");
  return new Refusal("INTERNAL", "The server failed. Its log says why.");
}

/** graphql-js quotes a bad value whole, and that can be a case file. */
const MAX_MESSAGE_LENGTH = 4000;

function shortened(message: string): string {
  const half = MAX_MESSAGE_LENGTH / 2;
  return message.length > MAX_MESSAGE_LENGTH
    ? `${message.slice(0, half)} … ${message.slice(-half)}`
    : message;
}

/** What a client sees of an error, on either transport. `fallbackCode` is for faults of the request itself. */
export function publicError(
  error: unknown,
  log: Logger,
  fallbackCode = "BAD_USER_INPUT",
): GraphQLFormattedError {
  if (!(error instanceof GraphQLError)) return asRefusal(error, log).toJSON();
  const { code } = error.extensions;
  const hasCode = typeof code === "string" && code !== "INTERNAL_SERVER_ERROR";
  // An error with no path arose before any resolver ran, and speaks only of the request.
  if (!hasCode && error.path) {
    const { message, extensions } = asRefusal(error.originalError ?? error, log);
    return { message, locations: error.locations, path: error.path, extensions };
  }
  const extensions: Record<string, unknown> = { ...error.extensions, code: hasCode ? code : fallbackCode };
  delete extensions.http;
  return { ...error.toJSON(), message: shortened(error.message), extensions };
}
