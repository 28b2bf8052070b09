import { CaseError } from "../model/validation/index.ts";
import { grouped } from "../model/wording.ts";

/** A fault of the file itself, which ends the reading. */
export function fileError(code: string, message: string, place = "file"): CaseError {
  return new CaseError([{ code, path: [], place, message }]);
}

export function checkFileSize(bytes: number, maxBytes: number): void {
  if (bytes > maxBytes)
    throw fileError(
      "LIMIT_EXCEEDED",
      `The file is larger than the limit of ${grouped(maxBytes / 2 ** 20)} MiB.`,
    );
}
