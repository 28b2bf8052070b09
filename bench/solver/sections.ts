import { existsSync } from "node:fs";
import { join } from "node:path";
import { freeWater, overPeriods, similar } from "../variations.ts";
import { type BenchCase, writeCase } from "./cases.ts";
import { factor, percent, seconds, table, whole } from "./markdown.ts";
import { type CascataRun, type Launch, runCascata } from "./run-cascata.ts";

const STAGES = ["dual", "recovery", "dispatch"];
/** For a day: two days and a week. */
const REPEATS = [2, 7];
const FAMILIES = ["master", "demand", "hydraulic", "hydro units", "thermal units"];

/** Runs Cascata one process at a time, and keeps each case's default run for the sections to compare with. */
export class Bench {
  /** Runs that crashed, or whose schedule is wrong. */
  readonly faults: string[] = [];
  private readonly defaults = new Map<BenchCase, CascataRun>();

  constructor(
    readonly launch: Launch,
    readonly scratch: string,
  ) {}

  async run(
    item: BenchCase,
    label: string,
    flags: string[] = [],
    launch: Partial<Launch> = {},
  ): Promise<CascataRun> {
    const run = await runCascata(item, { ...this.launch, ...launch }, flags);
    const line = `${item.name}, ${label}: ${run.outcome}, ${seconds(run.seconds)}`;
    console.error(line);
    if (/^(failed|killed)/.test(run.outcome)) this.faults.push(line);
    if (run.schedule?.verified === false)
      this.faults.push(`${item.name}, ${label}: the schedule is not feasible`);
    return run;
  }

  async defaultRun(item: BenchCase): Promise<CascataRun> {
    if (!this.defaults.has(item))
      this.defaults.set(
        item,
        await this.run(item, "default", [`--save-multipliers=${this.multipliersPath(item)}`]),
      );
    return this.defaults.get(item)!;
  }

  multipliersPath({ name }: BenchCase): string {
    return join(this.scratch, `${encodeURIComponent(name)}.multipliers.json`);
  }
}

const RESULT_HEADER = [
  "Time",
  "First schedule",
  "Peak memory",
  "Cost",
  "Bound",
  "Gap",
  "Stopped",
  "Verified",
];

function resultCells({ schedule, ...run }: CascataRun): string[] {
  return [
    seconds(run.seconds),
    seconds(run.incumbents[0]?.seconds),
    whole(run.peakMb, "MB"),
    whole(schedule?.cost),
    whole(schedule?.bound),
    percent(schedule?.gap),
    run.outcome,
    schedule ? (schedule.verified ? "yes" : "NO") : "no schedule",
  ];
}

export async function solveSection(bench: Bench, cases: BenchCase[]): Promise<string[]> {
  const [results, times]: string[][][] = [[], []];
  const parts = [...STAGES, ...FAMILIES];
  for (const item of cases) {
    const run = await bench.defaultRun(item);
    results.push([item.name, `${Number((100 * item.gap).toPrecision(6))} %`, ...resultCells(run)]);
    times.push([item.name, ...parts.map((part) => seconds(run.secondsIn[part]))]);
  }
  return [
    "## Solves",
    "Each row is one run of `cascata solve`, timed from the start of the process to its end. Its schedule file is then verified on the exact curves. Gaps are shares of the operating cost. The first schedule is timed when the progress line shows it.",
    table(["Case", "Gap asked", ...RESULT_HEADER], results),
    "## Where the time goes",
    "The same runs, by stage and then by subproblem family.",
    table(["Case", ...parts], times),
  ];
}

export async function recoverySection(bench: Bench, cases: BenchCase[]): Promise<string[]> {
  const rows: string[][] = [];
  for (const item of cases) {
    rows.push([item.name, "diving", ...resultCells(await bench.defaultRun(item))]);
    const run = await bench.run(item, "augmented Lagrangian", ["--recovery=augmented-lagrangian"]);
    rows.push([item.name, "augmented Lagrangian", ...resultCells(run)]);
  }
  return ["## Recovery methods", table(["Case", "Recovery", ...RESULT_HEADER], rows)];
}

export async function threadsSection(bench: Bench, cases: BenchCase[]): Promise<string[]> {
  const rows: string[][] = [];
  for (const item of cases) {
    const many = await bench.defaultRun(item);
    const one = await bench.run(item, "one thread", [], { threads: 1 });
    const timedOut = [one, many].some(({ outcome }) => outcome === "time limit");
    const same = one.schedule?.digest === many.schedule?.digest;
    if (!same && !timedOut) bench.faults.push(`${item.name}: the schedule depends on the number of threads`);
    const verdict = same ? (one.schedule ? "yes" : "no schedule") : timedOut ? "no: time limit" : "NO";
    const cells = [one, many].map((run) => `${seconds(run.seconds)}, ${whole(run.peakMb, "MB")}`);
    rows.push([item.name, ...cells, timedOut ? "time limit" : factor(one.seconds / many.seconds), verdict]);
  }
  return [
    "## Threads",
    table(["Case", "1 thread", `${bench.launch.threads} threads`, "Speed-up", "Identical files"], rows),
  ];
}

/** Each case with cuts, over longer horizons and with free water. */
export async function horizonsSection(bench: Bench, cases: BenchCase[]): Promise<string[]> {
  const rows: string[][] = [];
  for (const item of cases.filter(({ source }) => source.futureCost?.length)) {
    const once = await bench.defaultRun(item);
    const { periods } = item.source.horizon;
    const variants = [
      ...REPEATS.map((times) => ({
        label: `${times} times as long`,
        source: overPeriods(item.source, times * periods),
        times,
      })),
      { label: "free water", source: freeWater(item.source), times: 1 },
    ];
    for (const { label, source, times } of variants) {
      const path = writeCase(bench.scratch, "variant", source);
      const timeLimitSeconds = times * bench.launch.timeLimitSeconds;
      const run = await bench.run({ ...item, source, path }, label, [], { timeLimitSeconds });
      rows.push([item.name, label, factor(run.seconds / once.seconds), ...resultCells(run)]);
    }
  }
  return [
    "## Long horizons and free water",
    "Each case with its series repeated, under a time limit in proportion, and with no cuts.",
    table(["Case", "Variant", "Against the case", ...RESULT_HEADER], rows),
  ];
}

/** `program` starts another build of Cascata. Its failures are results, since it may not know a case's fields. */
export async function otherBuildSection(
  bench: Bench,
  cases: BenchCase[],
  program: string[],
): Promise<string[]> {
  const rows: string[][] = [];
  for (const item of cases) {
    const own = await bench.defaultRun(item);
    const other = await runCascata(item, { ...bench.launch, program });
    rows.push(
      [item.name, "this", other.schedule ? factor(other.seconds / own.seconds) : "", ...resultCells(own)],
      [item.name, "the other", "", ...resultCells(other)],
    );
  }
  return ["## Beside another build", table(["Case", "Build", "Speed-up", ...RESULT_HEADER], rows)];
}

export async function warmSection(bench: Bench, cases: BenchCase[]): Promise<string[]> {
  const rows: string[][] = [];
  for (const item of cases) {
    await bench.defaultRun(item);
    const source = similar(item.source);
    const next = { ...item, source, path: writeCase(bench.scratch, "next-forecast", source) };
    const starts = { cold: [], warm: [`--start-from=${bench.multipliersPath(item)}`] };
    for (const [start, flags] of Object.entries(starts)) {
      if (start === "warm" && !existsSync(bench.multipliersPath(item))) continue;
      const run = await bench.run(next, `next forecast, ${start}`, flags);
      rows.push([
        item.name,
        start,
        whole(run.dualIterations),
        seconds(run.secondsIn.dual),
        ...resultCells(run),
      ]);
    }
  }
  return [
    "## Warm start",
    "Each case with its demands moved by up to 2 %, solved from nothing and from the multipliers of the original.",
    table(["Case", "Start", "Dual iterations", "Dual stage", ...RESULT_HEADER], rows),
  ];
}
