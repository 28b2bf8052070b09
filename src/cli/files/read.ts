import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { parse } from "node:path";
import { INDEX_FILE } from "../../formats/dessem/source/deck-files.ts";
import { type ReadCase, readCaseFile, readCaseFolder } from "../../formats/read-case.ts";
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
  AMBIGUOUS_TIME: "Run it again with --time-labels start or --time-labels end.",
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
  return wordingProblems(path, () => reader(Buffer.concat(chunks)));
}

async function wordingProblems<T>(path: string, read: () => T | Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof Error && "syscall" in error)
      throw fileFault("read", (error as NodeJS.ErrnoException).path ?? path, error);
    if (!(error instanceof CaseError)) throw error;
    const { problems } = error;
    const hints = new Set(problems.flatMap(({ code }) => FLAG_HINTS[code] ?? []));
    const lines = problems.map((problem) => `  ${formatProblem(problem)}`);
    throw new UsageError(
      [`${path} has ${counted(problems.length, "problem")}:`, ...lines, ...hints].join("\n"),
    );
  }
}

/** From a file, from standard input for "-", or from a deck's folder, which its dessem.arq stands for too. */
export async function readCase(path: string, flags: ReadingFlags): Promise<ReadCase> {
  const { name, base, dir } = parse(path);
  const found = path === "-" ? undefined : await stat(path).catch(() => undefined);
  const folder = found?.isDirectory() ? path : found && base.toLowerCase() === INDEX_FILE && (dir || ".");
  if (folder) return wordingProblems(path, () => readCaseFolder(folder, flags));
  const options = { ...flags, name: path === "-" ? undefined : name.slice(0, LIMITS.nameLength) };
  return readWith(path, (bytes) => readCaseFile(bytes, options));
}

export function readSchedule(path: string, flags: ReadingFlags): Promise<Schedule> {
  return readWith(path, (bytes) => parseSchedule(bytes, flags), LIMITS.scheduleFileBytes);
}
