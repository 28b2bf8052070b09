import type { Horizon, ThermalUnit } from "../../../src/model/case.ts";
import { fuelCostPerHour } from "../../../src/model/physics.ts";
import { at } from "../../../src/model/series.ts";
import { addCommitment } from "./commitment.ts";
import { type Program, range, type Term, times } from "./program.ts";

const CHORDS_OF_A_QUADRATIC = 10;

/** The straight pieces of the fuel cost between minimum and maximum output. */
function piecesOf(unit: ThermalUnit): { fromMw: number; toMw: number; costPerMwh: number }[] {
  const { minMw, maxMw, cost } = unit;
  const chords = cost.polynomial?.[2] ? CHORDS_OF_A_QUADRATIC : 1;
  const corners =
    cost.points?.map(({ mw }) => mw) ?? range(1, chords).map((i) => minMw + ((maxMw - minMw) * i) / chords);
  const knots = [minMw, ...corners.filter((mw) => mw > minMw + 1e-6 && mw < maxMw - 1e-6), maxMw];
  return knots.slice(1).map((toMw, i) => {
    const fromMw = knots[i];
    const rise = fuelCostPerHour(unit, toMw) - fuelCostPerHour(unit, fromMw);
    return { fromMw, toMw, costPerMwh: toMw > fromMw ? rise / (toMw - fromMw) : 0 };
  });
}

/**
 * A thermal unit's output and spinning reserve in each period. Output is counted above the minimum, and its limits,
 * ramps and cost pieces are tightened by the start and stop binaries, as in the "tight" model of Knueven,
 * Ostrowski and Watson (2018).
 */
export function addThermalUnit(
  program: Program,
  unit: ThermalUnit,
  horizon: Horizon,
  holdsReserve: boolean,
): { mw: Term[]; reserveMw: Term[] }[] {
  const hours = horizon.periodMinutes / 60;
  const { minMw, maxMw, initial } = unit;
  const { on, arrives, stops, minUpPeriods, trajectoryMw } = addCommitment(program, unit, horizon);
  const spanMw = maxMw - minMw;
  const riseMw = (unit.rampUpMwPerHour ?? Infinity) * hours;
  const fallMw = (unit.rampDownMwPerHour ?? Infinity) * hours;
  const firstMw = Math.min(maxMw, unit.startupLimitMw ?? minMw, minMw + riseMw);
  const lastCeilingMw = Math.min(maxMw, unit.shutdownLimitMw ?? minMw);
  const lastMw = Math.min(lastCeilingMw, minMw + fallMw);
  const pieces = piecesOf(unit);
  // How far below the maximum a ramp keeps the unit, 0, 1, 2 ... periods from a start or a stop.
  const shortfalls = (fromMw: number, rampMw: number): number[] =>
    range(0, minUpPeriods)
      .map((i) => maxMw - fromMw - (i && i * rampMw))
      .filter((mw) => mw > 0);
  const [afterStartMw, beforeStopMw] = [shortfalls(firstMw, riseMw), shortfalls(lastMw, fallMw)];

  if (initial.on && initial.mw > Math.min(unit.shutdownLimitMw ?? minMw, minMw + fallMw) + 1e-6)
    program.atMost(stops(0));
  let previous: Term[] = [];
  return range(0, horizon.periods).map((t) => {
    const above: Term[] = [
      [program.column(0, spanMw, pieces.length === 1 ? hours * pieces[0].costPerMwh : 0), 1],
    ];
    const reserveMw: Term[] = holdsReserve ? [[program.column(0, spanMw), 1]] : [];
    const reach = [...above, ...reserveMw];
    program.cost[on(t)[0][0]] += hours * fuelCostPerHour(unit, minMw);

    const limit = (terms: Term[], widthMw: number, startMw: number[], stopMw: number[]): void =>
      program.atMost([
        ...terms,
        ...times(-widthMw, on(t)),
        ...startMw.flatMap((mw, i) => times(mw, arrives(t - i))),
        ...stopMw.flatMap((mw, i) => times(mw, stops(t + 1 + i))),
      ]);
    // One row may hold a start and a stop only if the minimum up time keeps both from happening.
    const limitBoth = (terms: Term[], widthMw: number, startMw: number[], stopMw: number[]): void => {
      if (minUpPeriods > 1) {
        const stopping = stopMw.slice(0, minUpPeriods - 1);
        return limit(terms, widthMw, startMw.slice(0, minUpPeriods - stopping.length), stopping);
      }
      const [start = 0, stop = 0] = [startMw[0], stopMw[0]];
      limit(terms, widthMw, [start], [Math.max(0, stop - start)]);
      if (start > 0 && stop > 0) limit(terms, widthMw, [Math.max(0, start - stop)], [stop]);
    };
    limitBoth(reach, spanMw, afterStartMw, [maxMw - lastCeilingMw]);
    if (beforeStopMw.length > 1 || lastMw < lastCeilingMw)
      limitBoth(above, spanMw, afterStartMw, beforeStopMw);
    if (at(unit.reserveMw, t) > 0) limit(above, spanMw - at(unit.reserveMw, t), [], []);

    if (pieces.length > 1) {
      const parts = pieces.map(({ fromMw, toMw, costPerMwh }): Term => {
        const part: Term = [program.column(0, toMw - fromMw, hours * costPerMwh), 1];
        const beyond = (mw: number): number[] => [Math.max(0, toMw - Math.max(mw, fromMw))];
        limitBoth([part], toMw - fromMw, beyond(firstMw), beyond(lastMw));
        return part;
      });
      program.equal([...parts, ...times(-1, above)]);
    }

    if (t > 0) {
      const [up, down] = [
        [...reach, ...times(-1, previous)],
        [...previous, ...times(-1, above)],
      ];
      if (riseMw < spanMw)
        program.atMost([...up, ...times(-riseMw, on(t)), ...times(minMw + riseMw - firstMw, arrives(t))]);
      if (fallMw < spanMw)
        program.atMost([...down, ...times(-fallMw, on(t - 1)), ...times(minMw + fallMw - lastMw, stops(t))]);
    } else if (initial.on) {
      if (initial.mw + riseMw < maxMw) limit(reach, initial.mw + riseMw - minMw, [], []);
      if (initial.mw - fallMw > minMw) limit(times(-1, above), minMw + fallMw - initial.mw, [], []);
    }
    previous = above;
    return { mw: [...above, ...times(minMw, on(t)), ...trajectoryMw(t)], reserveMw };
  });
}
