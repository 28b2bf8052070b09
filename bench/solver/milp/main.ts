// The baseline's process: main.ts CASE SECONDS ABSOLUTE_GAP. It writes one JSON report a line.
import { readFileSync, writeSync } from "node:fs";
import { parseCase } from "../../../src/formats/read-case.ts";
import { type MilpReport, solveMilp } from "./solve-milp.ts";

// The clock starts here: compiling TypeScript is no part of the baseline's work.
const startedMs = performance.now();
const [path, timeLimitSeconds, absoluteGap] = process.argv.slice(2);

function report(news: MilpReport): void {
  const seconds = (performance.now() - startedMs) / 1000;
  // HiGHS never yields, so a buffered write would be lost if the process had to be killed.
  writeSync(1, `${JSON.stringify({ ...news, seconds, peakMb: process.resourceUsage().maxRSS / 1024 })}\n`);
}

const source = parseCase(readFileSync(path));
try {
  const limits = { timeLimitSeconds: Number(timeLimitSeconds), absoluteGap: Number(absoluteGap) };
  report(await solveMilp(source, limits, report));
} catch (error) {
  report({ outcome: `aborted (${String(error).split("\n")[0].slice(0, 60)})` });
}
