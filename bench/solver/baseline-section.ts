import type { BenchCase } from "./cases.ts";
import { percent, seconds, table, whole } from "./markdown.ts";
import { hasApproximateCurves, race, raceWithin } from "./race.ts";
import { type BaselineRun, runBaseline } from "./run-baseline.ts";
import type { CascataRun } from "./run-cascata.ts";
import type { Bench } from "./sections.ts";

const LEVELS = [0.01, 0.003, 0.001];

export interface BaselineSettings {
  timeLimitSeconds: number;
  /** How many MILPs run at once. */
  jobs: number;
}

function baselineRow({ name, source }: BenchCase, { schedule }: CascataRun, run: BaselineRun): string[] {
  const { cost, bound } = run;
  const excess = schedule && cost !== undefined ? (cost - schedule.cost) / schedule.operatingCost : undefined;
  return [
    name,
    `${whole(run.rows)} × ${whole(run.columns)}`,
    run.outcome,
    seconds(run.seconds),
    seconds(run.incumbents[0]?.seconds),
    whole(run.peakMb, "MB"),
    cost !== undefined && hasApproximateCurves(source) ? `${whole(cost)} (approximate)` : whole(cost),
    whole(bound),
    percent(excess),
  ];
}

function raceRow({ name, source }: BenchCase, ours: CascataRun, theirs: BaselineRun): string[] {
  if (!ours.schedule) return [name, ...Array<string>(LEVELS.length + 1).fill("Cascata has no schedule")];
  return [
    name,
    race(ours, theirs, Infinity),
    ...LEVELS.map((share) => raceWithin(source, ours, theirs, share)),
  ];
}

export async function baselineSection(
  bench: Bench,
  cases: BenchCase[],
  { timeLimitSeconds, jobs }: BaselineSettings,
): Promise<string[]> {
  // Cascata's runs come first, so that no MILP competes with them for a core.
  const ours: CascataRun[] = [];
  for (const item of cases) ours.push(await bench.defaultRun(item));
  const theirs: BaselineRun[] = [];
  const queue = cases.entries();
  const work = async (): Promise<void> => {
    for (const [index, item] of queue) {
      const absoluteGap = item.gap * (ours[index].schedule?.operatingCost ?? 0);
      theirs[index] = await runBaseline(item.path, { timeLimitSeconds, absoluteGap });
      console.error(`${item.name}, MILP: ${theirs[index].outcome}, ${seconds(theirs[index].seconds)}`);
    }
  };
  await Promise.all(Array.from({ length: jobs }, work));
  return [
    "## One MILP on HiGHS",
    `The same case and gap as one tight MILP, ${jobs} at a time, with a limit of ${timeLimitSeconds} s. HiGHS runs as WebAssembly on one thread, as it does inside Cascata; a native build is faster. Its clock leaves out the start of Node, and its memory is as last reported.`,
    "A cost marked approximate rests on piecewise-linear hydro curves, or on chords of quadratic fuel costs. Such a schedule is not verified, real units may be unable to follow it, and its bound holds only for those curves.",
    table(
      [
        "Case",
        "Rows × columns",
        "Outcome",
        "Time",
        "First schedule",
        "Peak memory",
        "Cost",
        "Bound",
        "Above Cascata",
      ],
      cases.map((item, index) => baselineRow(item, ours[index], theirs[index])),
    ),
    "## Time to a given cost",
    "Each cell is Cascata / MILP, then how many times sooner Cascata was. A level is a share of the operating cost above the best cost that either found. With approximate curves it is above Cascata's cost, or for the MILP above its own bound if that is higher.",
    table(
      ["Case", "Any schedule", ...LEVELS.map((share) => `Within ${100 * share} %`)],
      cases.map((item, index) => raceRow(item, ours[index], theirs[index])),
    ),
  ];
}
