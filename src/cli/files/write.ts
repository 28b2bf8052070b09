import { access, constants, mkdir, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, extname, join, resolve } from "node:path";
import type { GridExportOptions } from "../../formats/grid-series.ts";
import type { Case } from "../../model/case.ts";
import type { Schedule } from "../../model/schedule.ts";
import type { ReadingFlags } from "../options.ts";
import { UsageError } from "../usage-error.ts";
import { fileFault } from "./file-fault.ts";

export function extensionOf(path: string): string {
  return extname(path).toLowerCase();
}

/** Asked before the work, so that a slip in a path costs neither a solve nor an input file. */
export async function checkWritable(path: string, inputs: string[]): Promise<void> {
  if (path === "-") return;
  const [target, ...sources] = await Promise.all(
    [path, ...inputs].map((each) => stat(each).catch(() => undefined)),
  );
  if (target?.isDirectory()) throw new UsageError(`Cannot write ${path}: it is a folder.`);
  if (target?.isFile() && sources.some((source) => source?.ino === target.ino && source.dev === target.dev))
    throw new UsageError(`Cannot write ${path}: it is an input of this command.`);
  await access(target ? path : `${dirname(path)}/.`, constants.W_OK).catch((error) =>
    Promise.reject(fileFault("write", path, error)),
  );
}

/** Whether a schedule's path asks for DESSEM's tables as files in a folder: it is one, or ends like one. */
async function isFolder(path: string): Promise<boolean> {
  return /[/\\]$/.test(path) || ((await stat(path).catch(() => undefined))?.isDirectory() ?? false);
}

/** Whether a schedule written to a path takes the form of DESSEM's tables. */
export async function namesDessemTables(path: string): Promise<boolean> {
  return extensionOf(path) === ".zip" || isFolder(path);
}

/** As `checkWritable`, for a path that may be a folder, which need not exist yet. */
export async function checkScheduleWritable(path: string, inputs: string[]): Promise<void> {
  if (path === "-" || !(await isFolder(path))) return checkWritable(path, inputs);
  const folder = resolve(path);
  const exists = await stat(folder).then(Boolean, () => false);
  await access(`${exists ? folder : dirname(folder)}/.`, constants.W_OK).catch((error) =>
    Promise.reject(fileFault("write", path, error)),
  );
}

/** Writes to standard output for "-". A file is replaced whole or not at all. */
export async function writeOutput(path: string, content: string | Uint8Array): Promise<void> {
  if (path === "-") return void process.stdout.write(content);
  const existing = await stat(path).catch(() => undefined);
  // A device or a pipe cannot be replaced, only written to.
  if (existing && !existing.isFile()) return writeFile(path, content);
  const target = existing ? await realpath(path) : path;
  const draft = `${target}.${process.pid}.tmp`;
  try {
    await writeFile(draft, content, { mode: existing?.mode });
    await rename(draft, target);
  } catch (error) {
    await rm(draft, { force: true });
    throw fileFault("write", path, error);
  }
}

/** As a workbook for .xlsx, as tidy CSV for .csv, as DESSEM's tables for .zip or a folder, and otherwise as JSON. */
export async function writeSchedule(
  path: string,
  source: Case,
  schedule: Schedule,
  flags: ReadingFlags & GridExportOptions,
): Promise<void> {
  if (path !== "-" && (await namesDessemTables(path))) {
    const { writeDessemTables, writeDessemZip } = await import("../../formats/dessem/results/index.ts");
    if (!(await isFolder(path))) return writeOutput(path, writeDessemZip(source, schedule));
    await mkdir(path, { recursive: true }).catch((error) => Promise.reject(fileFault("write", path, error)));
    for (const [name, text] of Object.entries(writeDessemTables(source, schedule)))
      await writeOutput(join(path, name), text);
  } else if (extensionOf(path) === ".xlsx") {
    const { writeScheduleWorkbook } = await import("../../formats/workbook/write-schedule.ts");
    await writeOutput(path, writeScheduleWorkbook(source, schedule, flags));
  } else if (extensionOf(path) === ".csv") {
    const { scheduleCsvBytes } = await import("../../formats/csv/write-schedule.ts");
    await writeOutput(path, scheduleCsvBytes(source, schedule, flags));
  } else {
    const { formatJson } = await import("../../formats/json.ts");
    await writeOutput(path, formatJson(schedule));
  }
}
