import { spawn, type SpawnOptions } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";

/** How long a failed program's last words may take to arrive. */
const LAST_WORDS_MS = 200;

/**
 * Runs a program to its exit, and throws with its exit status as `code`. `execFile` would also wait for its pipes
 * to close, and on Windows the server that `pg_ctl` starts inherits them and keeps them open.
 */
export async function execute(path: string, args: string[], options: SpawnOptions): Promise<void> {
  const child = spawn(path, args, { ...options, stdio: ["ignore", "ignore", "pipe"], windowsHide: true });
  let stderr = "";
  child.stderr.setEncoding("utf8").on("data", (text: string) => (stderr += text));
  const closed = new Promise((resolve) => child.once("close", resolve));
  try {
    const [code, signal] = await once(child, "exit");
    if (code === 0) return;
    await Promise.race([closed, sleep(LAST_WORDS_MS)]);
    throw Object.assign(new Error(`${path} failed (${signal ?? `status ${code}`}): ${stderr.trim()}`), {
      code,
    });
  } finally {
    child.stderr.destroy();
  }
}
