import type { Horizon, ThermalUnit } from "../../../src/model/case.ts";
import { fuelCostPerHour, startCost } from "../../../src/model/physics.ts";
import { at } from "../../../src/model/series.ts";
import { type Program, range, type Term, times } from "./program.ts";

/** A binary in a period, as a list of terms that is empty where it must be 0. */
type Binary = (period: number) => Term[];

export interface Commitment {
  on: Binary;
  /** The first ON period, and the first period after the last. */
  arrives: Binary;
  stops: Binary;
  minUpPeriods: number;
  /** The output of start and stop trajectories. */
  trajectoryMw: (period: number) => Term[];
}

function binaryOf(columns: Map<number, number>): Binary {
  return (period) => (columns.has(period) ? [[columns.get(period)!, 1]] : []);
}

/** The sum over the `length` periods that end with `last`. */
function recent(binary: Binary, last: number, length: number): Term[] {
  return range(last - length + 1, last + 1).flatMap(binary);
}

/** Three binaries a period, with the minimum-time rows of Rajan and Takriti widened by the trajectories. */
export function addCommitment(program: Program, unit: ThermalUnit, horizon: Horizon): Commitment {
  const hours = horizon.periodMinutes / 60;
  const periods = range(0, horizon.periods);
  const { initial, startupTrajectoryMw: starting = [], shutdownTrajectoryMw: stopping = [] } = unit;
  const periodsFor = (duration = 0): number => Math.ceil(duration / hours - 1e-9);
  const lasting = (duration?: number): number =>
    Math.max(1, Math.min(horizon.periods + 1, periodsFor(duration)));
  const [minUpPeriods, minDownPeriods] = [lasting(unit.minUpHours), lasting(unit.minDownHours)];
  const heldPeriods = periodsFor(((initial.on ? unit.minUpHours : unit.minDownHours) ?? 0) - initial.hours);
  const beginsOff = !initial.on && !initial.trajectory;

  const binaries = (lower: (t: number) => boolean, upper: (t: number) => boolean): Map<number, number> =>
    new Map(periods.map((t) => [t, program.integer(Number(lower(t)), Number(upper(t)))]));
  const onColumns = binaries(
    (t) => unit.mustRun === true || (initial.on && t < heldPeriods),
    () => true,
  );
  const startColumns = binaries(
    () => false,
    (t) => !beginsOff || t >= heldPeriods,
  );
  const stopColumns = binaries(
    () => false,
    () => true,
  );
  if (initial.on) onColumns.set(-1, program.column(1, 1));
  if (initial.trajectory) {
    const columns = initial.trajectory.state === "STARTING" ? startColumns : stopColumns;
    columns.set(-initial.trajectory.periodsDone, program.column(1, 1));
  }
  const [on, starts, stops] = [onColumns, startColumns, stopColumns].map(binaryOf);
  const arrives: Binary = (t) => starts(t - starting.length);

  for (const t of periods) {
    const committed = [...on(t), ...recent(starts, t, starting.length)];
    program.equal([...on(t), ...stops(t), ...times(-1, [...on(t - 1), ...arrives(t)])]);
    program.atMost([...recent(arrives, t, minUpPeriods), ...times(-1, on(t))]);
    program.atMost([...committed, ...recent(stops, t, stopping.length + minDownPeriods)], 1);
    if (at(unit.available, t, 1) === 0) program.atMost([...committed, ...recent(stops, t, stopping.length)]);
  }

  const along = (t: number, valueOf: (mw: number) => number): Term[] => [
    ...starting.flatMap((mw, done) => times(valueOf(mw), starts(t - done))),
    ...stopping.flatMap((mw, done) => times(valueOf(mw), stops(t - done))),
  ];
  for (const t of periods)
    for (const [column, cost] of along(t, (mw) => hours * fuelCostPerHour(unit, mw)))
      program.cost[column] += cost;

  const rests = [...stopColumns].map(([t, column]) => ({
    column,
    sinceHours: (t + stopping.length) * hours,
    firstStart: t + stopping.length + minDownPeriods,
  }));
  if (beginsOff) rests.push({ column: program.column(1, 1), sinceHours: -initial.hours, firstStart: 0 });
  addStartCosts(
    program,
    unit,
    hours,
    periods.map((t) => startColumns.get(t)!),
    rests,
  );
  return { on, arrives, stops, minUpPeriods, trajectoryMw: (t) => along(t, (mw) => mw) };
}

/**
 * Matches each start to a stop (Knueven, Ostrowski and Watson). A start pays the coldest cost, less a rebate
 * for its match. Where a colder start can be cheaper, every start must be matched.
 */
function addStartCosts(
  program: Program,
  unit: ThermalUnit,
  hours: number,
  startColumns: number[],
  rests: { column: number; sinceHours: number; firstStart: number }[],
): void {
  const coldest = startCost(unit, unit.initial.hours + startColumns.length * hours);
  const rises = (unit.startCost?.steps ?? []).every(
    ({ cost }, i, steps) => i === 0 || cost >= steps[i - 1].cost,
  );
  const matchesOf = startColumns.map((): Term[] => []);
  for (const { column, sinceHours, firstStart } of rests) {
    const matches: Term[] = [];
    for (const t of range(Math.max(0, firstStart), startColumns.length)) {
      const rebate = coldest - startCost(unit, t * hours - sinceHours);
      if (rises && rebate <= 1e-7 * coldest) break;
      const match: Term = [program.column(0, 1, -rebate), 1];
      matches.push(match);
      matchesOf[t].push(match);
    }
    if (matches.length > 0) program.atMost([...matches, [column, -1]]);
  }
  startColumns.forEach((column, t) => {
    program.cost[column] += coldest;
    if (!rises) program.equal([...matchesOf[t], [column, -1]]);
    else if (matchesOf[t].length > 0) program.atMost([...matchesOf[t], [column, -1]]);
  });
}
