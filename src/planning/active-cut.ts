import type { Channel, Cut, Horizon, Reservoir } from "../model/case.ts";
import { hoursOf } from "../model/periods.ts";
import { cutValue, HM3_PER_M3S_HOUR } from "../model/physics.ts";
import type { Schedule } from "../model/schedule.ts";
import { transitOf } from "../model/transit.ts";
import { outflowM3s } from "./figures.ts";

interface Water {
  horizon: Horizon;
  cuts: Cut[];
  /** Water still on its way at the end counts in the reservoir that it will reach. */
  valuesTravel: boolean;
  reservoirs: { spec: Reservoir; dispatch: Schedule["reservoirs"][number] }[];
  channels: { spec: Channel; dispatch: Schedule["channels"][number] }[];
}

/** The cut that sets the future cost, numbered from 1; none if that cost is 0. */
export function activeCut({
  horizon,
  cuts,
  valuesTravel,
  reservoirs,
  channels,
}: Water): { number: number; value: number } | undefined {
  const finalHm3 = new Map(reservoirs.map(({ spec, dispatch }) => [spec.name, dispatch.volumeHm3.at(-1)!]));
  const hours = hoursOf(horizon);
  function arrive(to: string, sentM3s: number[], travelHours?: number, pastM3s?: number[]): void {
    const { lateShares, pastLateHm3 } = transitOf(horizon, travelHours, pastM3s);
    const lateHm3 = sentM3s.reduce(
      (sum, m3s, t) => sum + lateShares[t] * HM3_PER_M3S_HOUR * hours[t] * m3s,
      pastLateHm3,
    );
    finalHm3.set(to, finalHm3.get(to)! + lateHm3);
  }
  if (valuesTravel) {
    for (const { spec, dispatch } of reservoirs) {
      const { downstream } = spec;
      if (downstream)
        arrive(downstream.reservoir, outflowM3s(dispatch), downstream.travelHours, downstream.pastOutflowM3s);
    }
    for (const { spec, dispatch } of channels)
      arrive(spec.to, dispatch.flowM3s, spec.travelHours, spec.pastFlowM3s);
  }
  const values = cuts.map((cut) => cutValue(cut, (name) => finalHm3.get(name) ?? 0));
  const value = Math.max(0, ...values);
  return value > 0 ? { number: values.indexOf(value) + 1, value } : undefined;
}
