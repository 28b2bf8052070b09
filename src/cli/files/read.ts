import { createReadStream } from "node:fs";
import { parse } from "node:path";
import { type ReadCase, readCaseFile } from "../../formats/read-case.ts";
import { parseSchedule } from "../../formats/read-schedule.ts";
import { LIMITS } from "../../model/limits.ts";
import type { Schedule } from "../../model/schedule.ts";
import { CaseError, formatProblem } from "../../model/validation/index.ts";
import { counted } from "../../model/wording.ts";
import type { ReadingFlags } from "../options.ts";
import { UsageError } from "../usage-error.ts";
import { fileFault } from "./file-fault.ts";

const FLAG_HINTS: Record<string, string> = {
  AMBIGUOUS_NUMBER: 'Run it again with --decimal-separator "," or --decimal-separator ".".',
  AMBIGUOUS_DATE: "Run it again with --date-order day-first or --date-order month-first.",
};

/** Gives a file, or standard input for "-", to one of the readers, and words its problems for the terminal. */
export async function readWith<T>(
  path: string,
  reader: (bytes: Uint8Array) => T | Promise<T>,
  maxBytes: number = LIMITS.fileBytes,
): Promise<T> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of path === "-"
      ? process.stdin
      : createReadStream(path, { highWaterMark: 2 ** 20 })) {
      chunks.push(chunk);
      // What has been read by now is enough for the reader to refuse it.
      if ((size += chunk.length) > maxBytes) break;
    }
  } catch (error) {
    throw fileFault("read", path, error);
  }
  try {
    return await reader(Buffer.concat(chunks));
  } catch (error) {
    if (!(error instanceof CaseError)) throw error;
    const { problems } = error;
    const hints = new Set(problems.flatMap(({ code }) => FLAG_HINTS[code] ?? []));
    const lines = problems.map((problem) => `  ${formatProblem(problem)}`);
    throw new UsageError(
      [`${path} has ${counted(problems.length, "problem")}:`, ...lines, ...hints].join("\n"),
    );
  }
}

export function readCase(
  path: string,
  { decimalSeparator, dateOrder, encoding }: ReadingFlags,
): Promise<ReadCase> {
  const name = path === "-" ? undefined : parse(path).name.slice(0, LIMITS.nameLength);
  return readWith(path, (bytes) => readCaseFile(bytes, { name, decimalSeparator, dateOrder, encoding }));
}

export function readSchedule(path: string, flags: ReadingFlags): Promise<Schedule> {
  return readWith(path, (bytes) => parseSchedule(bytes, flags), LIMITS.scheduleFileBytes);
}
