import { spawn } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { onTestFinished } from "vitest";
import { compiled, root } from "./compiled.ts";

export const ROOT = root;
export const TSX = `--import=${pathToFileURL(createRequire(import.meta.url).resolve("tsx"))}`;
export const MAIN = compiled("cli/main.js");
export const LIBRARY = compiled("index.js");

/** A folder that lasts as long as the test. Values that are not text are written as JSON. */
export function scratchFolder(files: Record<string, unknown> = {}): string {
  const folder = mkdtempSync(join(tmpdir(), "cascata-files-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files))
    writeFileSync(join(folder, name), typeof content === "string" ? content : JSON.stringify(content));
  return folder;
}

export function start(program: string, args: string[], cwd: string, env = {}) {
  const child = spawn(program, args, { cwd, env: { ...process.env, ...env } });
  onTestFinished(() => void child.kill("SIGKILL"));
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const)
    child[name].setEncoding("utf8").on("data", (text) => (output[name] += text));
  const done = new Promise<{ code: number | null; stdout: string; stderr: string }>((resolve, reject) => {
    child.on("error", reject).on("close", (code) => resolve({ code, ...output }));
  });
  return { child, output, done };
}

/** Starts `cascata`, with arguments parted by spaces. */
export function startCascata(cwd: string, args: string) {
  return start(process.execPath, [MAIN, ...args.split(" ")], cwd);
}

export function cascata(cwd: string, args: string) {
  return startCascata(cwd, args).done;
}
