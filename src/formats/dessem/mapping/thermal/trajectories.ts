import type { ThermalUnit } from "../../../../model/case.ts";
import { TOLERANCE } from "../../../../model/physics.ts";
import { type ThermalOperation, TRAJECTORY_FLAGS } from "../../files/operut.ts";
import type { Trajectories } from "../../files/rampas.ts";
import { clamp, interpolate, tidy } from "../numbers.ts";

/** The output in each half-hour between OFF and ON, and between ON and OFF. */
export interface Moves {
  startMw: number[];
  stopMw: number[];
}

/** A deck's start ends on the unit's first period ON, and its stop on the first period OFF. A case's do not. */
export function movesOf(rows: Trajectories["RAMP"], minMw: number): Moves {
  function halfHours(move: "A" | "D", fromMw: number): number[] {
    const points = rows
      .filter((row) => row.move === move)
      .map((row): [number, number] => [2 * row.hours + (row.halfHour ? 1 : 0), row.outputMw])
      .sort(([a], [b]) => a - b);
    const length = points.at(-1)?.[0] ?? 0;
    return Array.from({ length }, (_, index) => tidy(interpolate([[0, fromMw], ...points], index + 1)));
  }
  const [startMw, stopMw] = [halfHours("A", 0), halfHours("D", minMw)];
  if (startMw.at(-1)! >= minMw - TOLERANCE) startMw.pop();
  while (stopMw.at(-1) === 0) stopMw.pop();
  return { startMw, stopMw };
}

export function initialOf(
  row: ThermalOperation["INIT"][number],
  { minMw, maxMw }: Pick<ThermalUnit, "minMw" | "maxMw">,
  { startMw, stopMw }: Moves,
): ThermalUnit["initial"] {
  const { outputMw = 0, trajectory } = row;
  const hours = (row.hours ?? 0) + (row.halfHour ? 0.5 : 0);
  if (row.state === 0) return { on: false, hours, mw: 0 };

  const isStarting = trajectory === TRAJECTORY_FLAGS.starting;
  const valuesMw = isStarting ? startMw : trajectory === TRAJECTORY_FLAGS.stopping ? stopMw : [];
  if (valuesMw.length > 0 && outputMw < minMw - TOLERANCE) {
    // The output tells the step. Where a start holds one output for several, the hours since it began tell which.
    const distance = (step: number): number =>
      Math.abs(valuesMw[step] - outputMw) + (isStarting ? TOLERANCE * Math.abs(step + 1 - 2 * hours) : 0);
    const step = [...valuesMw.keys()].reduce((best, each) => (distance(each) < distance(best) ? each : best));
    const state = isStarting ? "STARTING" : "STOPPING";
    return { on: false, hours: 0, mw: valuesMw[step], trajectory: { state, periodsDone: step + 1 } };
  }
  // A deck's hours on count the start too.
  return { on: true, hours: Math.max(0, hours - startMw.length / 2), mw: clamp(outputMw, minMw, maxMw) };
}
