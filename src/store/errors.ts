export type StoreErrorCode = "NOT_FOUND" | "CONFLICT" | "INVALID_STATE";

/** A request that the stored data does not allow. Its message is meant for the caller. */
export class StoreError extends Error {
  constructor(
    readonly code: StoreErrorCode,
    message: string,
    readonly details: Record<string, unknown> = {},
  ) {
    super(message);
  }
}

export function notFound(kind: string, id: string): never {
  throw new StoreError("NOT_FOUND", `There is no ${kind} with id ${JSON.stringify(id)}.`);
}
