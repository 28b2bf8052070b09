import { delimiter, isAbsolute, join, resolve } from "node:path";
import { bundledPrograms } from "./bundled.ts";
import { execute } from "./execute.ts";
import { type Account, canRun, environment, MAJOR_VERSION, type Program } from "./programs.ts";

/** Debian's, Red Hat's and Homebrew's packages keep the server's programs off the PATH. */
const PACKAGE_FOLDERS = [
  `/usr/lib/postgresql/${MAJOR_VERSION}/bin`,
  `/usr/pgsql-${MAJOR_VERSION}/bin`,
  `/opt/homebrew/opt/postgresql@${MAJOR_VERSION}/bin`,
];

export async function runProgram(
  program: Program,
  args: string[],
  cwd: string,
  account: Account,
): Promise<void> {
  await execute(join(await programFolder(account), program), args, { cwd, env: environment(), ...account });
}

/** The machine's own PostgreSQL comes first: it gets its packager's security updates, and the bundled one does not. */
export async function programFolder(account: Account): Promise<string> {
  const chosen = process.env.CASCATA_POSTGRES_BIN;
  if (chosen === "bundled") return bundledPrograms(account);
  if (chosen) return checked(resolve(chosen), account);
  const onPath = (process.env.PATH ?? "").split(delimiter).filter(isAbsolute);
  for (const bin of [...onPath, ...PACKAGE_FOLDERS]) if (await canRun(bin, account)) return bin;
  return bundledPrograms(account);
}

async function checked(bin: string, account: Account): Promise<string> {
  if (await canRun(bin, account)) return bin;
  const user = account.uid === undefined ? "this user" : `user ${account.uid}`;
  throw new Error(
    `CASCATA_POSTGRES_BIN: ${bin} does not hold an initdb, pg_ctl and postgres of PostgreSQL ${MAJOR_VERSION} that ` +
      `${user} can run.`,
  );
}
