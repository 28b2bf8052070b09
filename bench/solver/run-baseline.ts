import type { MilpLimits, MilpReport } from "./milp/solve-milp.ts";
import { type Incumbent, lastWords, runNode } from "./process.ts";

/** HiGHS does not look at its clock in every phase. */
const GRACE_SECONDS = 20;

export interface BaselineRun extends MilpReport {
  outcome: string;
  seconds: number;
  peakMb?: number;
  incumbents: Incumbent[];
}

/** The MILP in a process of its own, since HiGHS may abort or overrun. What it reported until then is kept. */
export async function runBaseline(
  path: string,
  { timeLimitSeconds, absoluteGap }: MilpLimits,
  deadlineSeconds = timeLimitSeconds + GRACE_SECONDS,
): Promise<BaselineRun> {
  const args = ["--import=tsx", "bench/solver/milp/main.ts", path, `${timeLimitSeconds}`, `${absoluteGap}`];
  const ended = await runNode(args, deadlineSeconds);
  const reports: (MilpReport & { seconds: number })[] = ended.stdout
    .split("\n")
    .filter((line) => /^\{.*\}$/.test(line))
    .map((line) => JSON.parse(line));
  const incumbents = reports.flatMap(({ seconds, cost }) => (cost === undefined ? [] : [{ seconds, cost }]));
  const run: BaselineRun = Object.assign({ incumbents }, ...reports);
  if (run.outcome) return run;
  const outcome = ended.killed ? "timed out, and was killed" : `aborted (${lastWords(ended)})`;
  return { ...run, outcome, seconds: Math.min(ended.seconds, timeLimitSeconds) };
}
