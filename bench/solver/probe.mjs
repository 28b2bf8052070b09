// Preloaded into the measured program. It asks for a terminal's live progress, and reports peak memory on exit.
import { writeSync } from "node:fs";
import { isMainThread } from "node:worker_threads";

if (isMainThread) {
  Object.assign(process.stderr, { isTTY: true, columns: 200 });
  process.on("exit", () => writeSync(1, `peak memory ${process.resourceUsage().maxRSS} KB\n`));
}
