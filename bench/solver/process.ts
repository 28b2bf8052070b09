import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

export interface Ended {
  seconds: number;
  killed: boolean;
  stdout: string;
  /** Each piece with the time at which it arrived. */
  stderr: { seconds: number; text: string }[];
}

/** A cost, and when a schedule with that cost was first known. */
export interface Incumbent {
  seconds: number;
  cost: number;
}

/** Runs Node in the project's folder, and kills it if it is still there at the deadline. */
export async function runNode(args: string[], deadlineSeconds: number): Promise<Ended> {
  const startedMs = performance.now();
  const elapsed = (): number => (performance.now() - startedMs) / 1000;
  const child = spawn(process.execPath, args, {
    cwd: ROOT,
    env: { ...process.env, TERM: "xterm" },
    stdio: ["ignore", "pipe", "pipe"],
    timeout: Math.ceil(deadlineSeconds * 1000),
    killSignal: "SIGKILL",
  });
  let stdout = "";
  const stderr: Ended["stderr"] = [];
  child.stdout.setEncoding("utf8").on("data", (text) => (stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text) => stderr.push({ seconds: elapsed(), text }));
  await once(child, "close");
  return { seconds: elapsed(), killed: child.killed, stdout, stderr };
}

export function lastWords({ stderr }: Ended): string {
  const lines = stderr.flatMap(({ text }) => text.split(/[\r\n]/)).filter((line) => line.trim());
  return (lines.findLast((line) => /error/i.test(line)) ?? lines.at(-1) ?? "no message")
    .replace("\x1b[K", "")
    .slice(0, 120);
}
