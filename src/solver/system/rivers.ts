import type { Case, Reservoir } from "../../model/case.ts";
import { indexByName } from "../../model/index-by-name.ts";
import { expand } from "../../model/series.ts";
import { type Transit, transitOf } from "../../model/transit.ts";

/** The way from one reservoir to another. */
export interface Reach {
  from: number;
  to: number;
  transit: Transit;
}

export interface RiverReservoir {
  source: Reservoir;
  downstream?: Reach;
  /** Natural inflow plus the water that was already travelling, by period. */
  inflowM3s: number[];
}

/** How a case's reservoirs are joined, with names resolved to indices. */
export interface Rivers {
  reservoirs: RiverReservoir[];
  /** Each reservoir comes before the one downstream of it. */
  upstreamFirst: number[];
  channels: Reach[];
}

function orderUpstreamFirst(reservoirs: RiverReservoir[]): number[] {
  const depths = reservoirs.map((reservoir) => {
    let depth = 0;
    for (let next = reservoir.downstream; next; next = reservoirs[next.to].downstream) depth++;
    return depth;
  });
  return reservoirs.map((_, index) => index).sort((a, b) => depths[b] - depths[a]);
}

export function riversOf({ horizon, reservoirs: listed = [], channels = [] }: Case): Rivers {
  const indexOf = indexByName(listed);
  const reservoirs: RiverReservoir[] = listed.map((source) => ({
    source,
    inflowM3s: expand(source.inflowM3s, horizon.periods),
  }));
  const connect = (from: string, to: string, travelHours?: number, pastM3s?: number[]): Reach => {
    const reach = {
      from: indexOf.get(from)!,
      to: indexOf.get(to)!,
      transit: transitOf(horizon, travelHours, pastM3s),
    };
    reach.transit.pastArrivalM3s.forEach((flowM3s, t) => (reservoirs[reach.to].inflowM3s[t] += flowM3s));
    return reach;
  };
  for (const reservoir of reservoirs) {
    const { name, downstream: way } = reservoir.source;
    if (way) reservoir.downstream = connect(name, way.reservoir, way.travelHours, way.pastOutflowM3s);
  }
  return {
    reservoirs,
    upstreamFirst: orderUpstreamFirst(reservoirs),
    channels: channels.map(({ from, to, travelHours, pastFlowM3s }) =>
      connect(from, to, travelHours, pastFlowM3s),
    ),
  };
}

/** By reservoir: the most that its whole basin brings in a period. A spill up to that is no burst. */
export function basinInflowsM3s({ reservoirs, upstreamFirst }: Rivers): number[] {
  const inflowsM3s = reservoirs.map(({ inflowM3s }) => Math.max(0, ...inflowM3s));
  for (const index of upstreamFirst) {
    const { downstream } = reservoirs[index];
    if (downstream) inflowsM3s[downstream.to] += inflowsM3s[index];
  }
  return inflowsM3s;
}
