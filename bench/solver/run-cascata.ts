import { createHash } from "node:crypto";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { parseSchedule } from "../../src/formats/read-schedule.ts";
import { verifySchedule } from "../../src/model/verifier/index.ts";
import type { BenchCase } from "./cases.ts";
import { type Incumbent, lastWords, runNode } from "./process.ts";

export const BUILT = ["dist/cli/main.js"];
export const FROM_SOURCE = ["--import=tsx", "src/cli/main.ts"];
const PROBE = `--import=${new URL("probe.mjs", import.meta.url)}`;
const GRACE_SECONDS = 60;

export interface Launch {
  program: string[];
  timeLimitSeconds: number;
  threads: number;
  schedulePath: string;
}

export interface CascataRun {
  seconds: number;
  peakMb?: number;
  /** Why it stopped, in the program's words. */
  outcome: string;
  incumbents: Incumbent[];
  /** By stage and by subproblem family, as the summary names them. */
  secondsIn: Record<string, number>;
  dualIterations?: number;
  schedule?: {
    cost: number;
    bound: number;
    gap: number;
    operatingCost: number;
    verified: boolean;
    digest: string;
  };
}

function numberOf(text?: string): number | undefined {
  return text === undefined ? undefined : Number(text.replaceAll(",", ""));
}

/** Judges the file that the program wrote, not what it printed. */
function readSchedule({ source }: BenchCase, path: string): CascataRun["schedule"] {
  if (!existsSync(path)) return undefined;
  const bytes = readFileSync(path);
  const schedule = parseSchedule(bytes);
  const { feasible, cost, operatingCost, gap } = verifySchedule(source, schedule);
  const digest = createHash("sha256").update(bytes).digest("hex");
  return { cost: cost.total, bound: schedule.lowerBound, gap, operatingCost, verified: feasible, digest };
}

/** One `cascata solve`, timed from before the process starts until it has ended. */
export async function runCascata(item: BenchCase, launch: Launch, flags: string[] = []): Promise<CascataRun> {
  const { program, timeLimitSeconds, threads, schedulePath } = launch;
  rmSync(schedulePath, { force: true });
  const settings = [`--gap=${item.gap}`, `--time-limit=${timeLimitSeconds}`, `--threads=${threads}`];
  const ended = await runNode(
    [PROBE, ...program, "solve", item.path, `--out=${schedulePath}`, ...settings, ...flags],
    timeLimitSeconds + GRACE_SECONDS,
  );
  const { seconds, stdout } = ended;
  const schedule = ended.killed ? undefined : readSchedule(item, schedulePath);
  const incumbents = ended.stderr.flatMap(({ seconds, text }) =>
    [...text.matchAll(/ {2}cost (-?[\d,]+)/g)].map(([, cost]) => ({ seconds, cost: numberOf(cost)! })),
  );
  if (schedule) incumbents.push({ seconds, cost: schedule.cost });
  const times = stdout.slice(stdout.search(/^ {2}Stages/m)).matchAll(/([a-z]+(?: [a-z]+)?) ([\d.]+) s/g);
  const peakKb = numberOf(/^peak memory (\d+)/m.exec(stdout)?.[1]);
  return {
    seconds,
    peakMb: peakKb && peakKb / 1024,
    outcome:
      /Stopped +(.+), after/.exec(stdout)?.[1] ??
      (ended.killed ? "killed, long past its time limit" : `failed (${lastWords(ended)})`),
    incumbents,
    secondsIn: Object.fromEntries([...times].map(([, name, value]) => [name, Number(value)])),
    dualIterations: numberOf(/dual [\d.]+ s \(([\d,]+) iteration/.exec(stdout)?.[1]),
    schedule,
  };
}
