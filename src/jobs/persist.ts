import pRetry from "p-retry";
import { isUnavailable } from "../store/database/index.ts";

/** An error that is no known outage gets this many tries, as it may be one in disguise. */
const TRIES_OF_OTHER_ERRORS = 3;

/** Tries a database operation again through an outage of any length, for as long as it is still `wanted`. */
export function persist<T>(operation: () => Promise<T>, wanted: () => boolean): Promise<T> {
  let otherErrors = 0;
  return pRetry(operation, {
    forever: true,
    minTimeout: 250,
    maxTimeout: 1000,
    shouldRetry: (error) => (isUnavailable(error) ? wanted() : ++otherErrors < TRIES_OF_OTHER_ERRORS),
  });
}
