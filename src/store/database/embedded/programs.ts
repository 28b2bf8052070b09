import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";

/** A data folder opens only with the major version that made it. */
export const MAJOR_VERSION = 17;

const PROGRAMS = ["initdb", "pg_ctl", "postgres"] as const;
export type Program = (typeof PROGRAMS)[number];

/** Whom PostgreSQL runs as. Empty unless this process is root, which PostgreSQL refuses to be. */
export interface Account {
  uid?: number;
  gid?: number;
}

/** The user's PG* and locale variables are meant for other databases, and would steer this one. */
export const environment = (): NodeJS.ProcessEnv => ({
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(PG|LC_|LANG)/.test(name))),
  LC_ALL: "C",
});

/** Whether the folder holds a server of our major version, and the account can run it. */
export async function canRun(bin: string, account: Account): Promise<boolean> {
  const suffix = process.platform === "win32" ? ".exe" : "";
  if (!PROGRAMS.every((program) => existsSync(join(bin, program + suffix)))) return false;
  const options = { cwd: "/", env: environment(), windowsHide: true, ...account };
  return promisify(execFile)(join(bin, "postgres"), ["--version"], options).then(
    ({ stdout }) => stdout.includes(`(PostgreSQL) ${MAJOR_VERSION}.`),
    () => false,
  );
}
