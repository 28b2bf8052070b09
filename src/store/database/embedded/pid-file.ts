import { readFile, rm, stat } from "node:fs/promises";
import { join } from "node:path";
import { withConnection } from "../pool.ts";

// A crash leaves postmaster.pid behind, and after a reboot its number can be any process's, another PostgreSQL's
// included. To trust it would block every start, and send `pg_ctl stop`'s signal to a stranger.

/** A starting server completes the file within moments. One that stays incomplete is a crash's. */
const INCOMPLETE_FOR_MS = 10_000;

/** Nothing listens on the port, or another PostgreSQL does, which knows neither the role nor its password. */
const NOT_OURS = /^(ECONNREFUSED|28000|28P01)$/;

export interface PidFile {
  text: string;
  pid: number;
  port: number;
  /** Whether the server that wrote it runs now. */
  live: boolean;
}

const pathIn = (data: string): string => join(data, "postmaster.pid");
const read = (data: string): Promise<string | undefined> =>
  readFile(pathIn(data), "utf8").catch(() => undefined);

export async function readPidFile(
  data: string,
  urlAt: (port: number) => Promise<string>,
): Promise<PidFile | undefined> {
  const text = await read(data);
  if (text === undefined) return undefined;
  const lines = text.split("\n");
  // The number is negative for a server in single-user mode.
  const [pid, port] = [Math.abs(Number(lines[0])), Number(lines[3])];
  // The eighth line, the status, is written once the port is open.
  const listens = port > 0 && Boolean(lines[7]?.trim());
  const known = pid > 0 ? await worksIn(pid, data) : undefined;
  const live = known ?? (listens ? await answers(await urlAt(port)) : await isFresh(data));
  return { text, pid, port, live };
}

/** Unless a rival start has written a new one meanwhile. */
export async function removePidFile(data: string, { text }: PidFile): Promise<void> {
  if ((await read(data)) === text) await rm(pathIn(data), { force: true });
}

/** Whether the process is the PostgreSQL of this folder. Undefined where the system does not tell. */
async function worksIn(pid: number, data: string): Promise<boolean | undefined> {
  if (process.platform !== "linux") return exists(pid) ? undefined : false;
  const status = await readFile(`/proc/${pid}/status`, "utf8").catch(() => "");
  const folder = await stat(data);
  const uid = Number(/^Uid:\s+\d+\s+(\d+)/m.exec(status)?.[1]);
  // PostgreSQL runs only as the owner of its folder, and makes that its working directory.
  if (!/^Name:\s+postgres$/m.test(status) || /^State:\s+[ZX]/m.test(status) || uid !== folder.uid)
    return false;
  // In a container, even root may not see that.
  const cwd = await stat(`/proc/${pid}/cwd`).catch(() => undefined);
  return cwd && cwd.dev === folder.dev && cwd.ino === folder.ino;
}

function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Any other failure may be that of our own server while it starts or stops. */
function answers(url: string): Promise<boolean> {
  return withConnection(url, async () => true).catch(
    ({ cause }: { cause?: { code?: string } }) => !NOT_OURS.test(cause?.code ?? ""),
  );
}

async function isFresh(data: string): Promise<boolean> {
  const file = await stat(pathIn(data)).catch(() => undefined);
  return file !== undefined && Math.abs(Date.now() - file.mtimeMs) < INCOMPLETE_FOR_MS;
}
