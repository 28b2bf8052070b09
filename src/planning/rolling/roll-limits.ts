import type { Case, Horizon, Limit } from "../../model/case.ts";
import { LIMITS } from "../../model/limits.ts";
import { minutesIn, trajectoryFrom } from "../../model/periods.ts";
import { TOLERANCE } from "../../model/physics.ts";
import { at } from "../../model/series.ts";
import { firstOnPeriod } from "../restart.ts";
import { holds, indicesOf, type Span, spansWhere } from "../windows.ts";

/** The old horizon, how much of it is done, and the old period behind each new one. */
interface Shift {
  horizon: Horizon;
  done: number;
  sources: number[];
}

function placed(limit: Limit, { start, end }: Span, periods: number): Limit {
  const piece: Limit = { ...structuredClone(limit), firstPeriod: start + 1, lastPeriod: end };
  if (start === 0) delete piece.firstPeriod;
  if (end === periods && limit.lastPeriod === undefined) delete piece.lastPeriod;
  return piece;
}

/** What is left of a total, and the total afresh for each repeated day that holds all of its periods. */
function rollTotal(limit: Limit, span: Span, value: number[], { horizon, done, sources }: Shift): Limit[] {
  const sum = (part: Span, of: (t: number) => number): number =>
    indicesOf(part).reduce((total, t) => total + (of(t) * minutesIn(horizon, t)) / 60, 0);
  const pieces: Limit[] = [];
  if (span.end > done && span.start < done + sources.length) {
    const left = { start: Math.max(span.start, done), end: span.end };
    const kept = { start: left.start, end: Math.min(span.end, done + sources.length) };
    const used = sum({ start: span.start, end: left.start }, (t) => value[t]);
    // A horizon that ends before the total does gets its share by time.
    const share = sum(kept, () => 1) / sum(left, () => 1);
    const piece = placed(limit, { start: kept.start - done, end: kept.end - done }, sources.length);
    for (const bound of ["min", "max"] as const) {
      if (limit[bound] === undefined) continue;
      const rest = at(limit[bound], 0) - used;
      // A total that is used up may be overdrawn by rounding, and no schedule could then meet it.
      piece[bound] = used !== 0 && Math.abs(rest) <= TOLERANCE ? 0 : rest * share;
    }
    pieces.push(piece);
  }
  const length = span.end - span.start;
  for (let t = horizon.periods - done; t < sources.length; t++)
    if (indicesOf(span).every((source, i) => sources[t + i] === source))
      pieces.push(placed(limit, { start: t, end: t + length }, sources.length));
  return pieces;
}

function rollLimit(limit: Limit, value: number[], shift: Shift): Limit[] {
  const { horizon, done, sources } = shift;
  const span = { start: (limit.firstPeriod ?? 1) - 1, end: limit.lastPeriod ?? horizon.periods };
  if (limit.on === "TOTAL") return rollTotal(limit, span, value, shift);
  return spansWhere(sources.length, (t) => holds(span, sources[t])).map((part) => {
    const piece = placed(limit, part, sources.length);
    delete piece.initial;
    return limit.on === "CHANGE" && part.start === 0 ? { ...piece, initial: value[done - 1] } : piece;
  });
}

function unusedName(wanted: string, taken: Set<string>): string {
  let name = wanted.slice(0, LIMITS.nameLength);
  for (let n = 2; taken.has(name); n++) name = `${wanted.slice(0, LIMITS.nameLength - 8)} (${n})`;
  taken.add(name);
  return name;
}

/**
 * A limit holds in the new periods that stand for its old ones: one that has ended goes, and one that comes again on a
 * repeated day is copied. `values` are the limits' values in the old schedule.
 */
export function rollLimits(draft: Case, values: number[][], shift: Shift): void {
  if (!draft.limits) return;
  const taken = new Set(draft.limits.map(({ name }) => name));
  draft.limits = draft.limits.flatMap((limit, index) =>
    rollLimit(limit, values[index], shift).map((piece, i) =>
      i === 0 ? piece : { ...piece, name: unusedName(limit.name, taken) },
    ),
  );
}

/**
 * `mustRun` means ON from period 1, unless the unit trips there. So one that is still on its way back from a trip is
 * held by a limit instead, from the first period in which it can be ON.
 */
export function holdReturningUnits(draft: Case): void {
  const { horizon } = draft;
  for (const unit of draft.thermalUnits ?? []) {
    const { name, initial, forcedOutage } = unit;
    if (!unit.mustRun || initial.on || at(forcedOutage, 0) === 1) continue;
    const start = initial.trajectory
      ? trajectoryFrom(horizon, (unit.startupTrajectoryMw ?? []).slice(initial.trajectory.periodsDone), 0)
          .length
      : firstOnPeriod(unit, horizon, 0, initial.hours);
    if (start === 0) continue;
    delete unit.mustRun;
    const [held] = spansWhere(horizon.periods, (t) => t >= start && at(forcedOutage, t) === 0);
    if (held?.start !== start) continue;
    const limits = (draft.limits ??= []);
    const taken = new Set(limits.map((limit) => limit.name));
    const limit: Limit = {
      name: unusedName(`${name} must run`, taken),
      terms: [{ quantity: "THERMAL_ON", name }],
      min: 1,
    };
    limits.push(placed(limit, held, horizon.periods));
  }
}
