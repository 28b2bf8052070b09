import { getSystemErrorMap } from "node:util";
import { UsageError } from "../usage-error.ts";

export function fileFault(verb: "read" | "write", path: string, error: unknown): UsageError {
  const { errno = 0, message } = error as NodeJS.ErrnoException;
  return new UsageError(`Cannot ${verb} ${path}: ${getSystemErrorMap().get(errno)?.[1] ?? message}.`);
}
