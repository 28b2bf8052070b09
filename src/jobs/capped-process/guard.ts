import { getPriority, setPriority } from "node:os";
import { Worker } from "node:worker_threads";

const BYTES_PER_MB = 2 ** 20;

/** The watchdog's last words on standard error. V8 uses the same ones for its own heap. */
export const OUT_OF_MEMORY = "out of memory";

export function residentMb(): number {
  return process.memoryUsage.rss() / BYTES_PER_MB;
}

/** The child's side of a `CappedProcess`, whose one argument is its cap in MB. */
export function guardProcess(): void {
  // A thread of its own, because the work blocks this one. It watches the resident size, since V8's heap limits
  // count neither buffers nor WebAssembly memory, and it ends a process whose parent has been killed.
  const watchdog = `
    import("node:fs").then(({ writeSync }) => setInterval(() => {
      const overCap = process.memoryUsage.rss() > ${Number(process.argv[2]) * BYTES_PER_MB};
      if (overCap) writeSync(2, "${OUT_OF_MEMORY}");
      if (overCap || process.ppid !== ${process.ppid}) process.kill(process.pid, "SIGKILL");
    }, 50));`;
  new Worker(watchdog, { eval: true, execArgv: [] }).unref();

  // Queries and heartbeats come first when the cores are full.
  setPriority(Math.min(getPriority() + 5, 19));

  // Ctrl-C and service managers signal the whole group. What becomes of the work is the parent's decision.
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => {});
  process.on("disconnect", () => process.exit());
}
