export class QueueFullError extends Error {}

/** A fault of the caller's arguments that only a task can find. */
export class InputError extends Error {}
