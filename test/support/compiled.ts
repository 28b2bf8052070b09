import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, renameSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));

/**
 * The command's entry point, compiled from today's source once in a test run. Dozens of processes start from
 * it, each in half the time that tsx would take.
 */
export function compiledEntry() {
  const folder = join(process.env.TEST_RUN_FOLDER, "package");
  if (!existsSync(folder)) {
    const partial = mkdtempSync(`${folder}-`);
    const options = ["--noCheck", "--declaration", "false", "--outDir", join(partial, "dist")];
    execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", ...options], { cwd: root });
    for (const path of ["package.json", "node_modules", "prisma", "examples", "dist/console"]) {
      symlinkSync(join(root, path), join(partial, path));
    }
    try {
      renameSync(partial, folder);
    } catch (error) {
      if (!existsSync(folder)) throw error; // Otherwise another test file was first.
    }
  }
  return join(folder, "dist/cli/main.js");
}
