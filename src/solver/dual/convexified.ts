import type { ConvexifiedSolution } from "../../model/solve-result.ts";
import { mixedMw } from "../master/unit-block.ts";
import { interpolateMw, locate, type Point } from "../subproblems/hydro/chain.ts";
import type { Frontier } from "../subproblems/hydro/frontier.ts";
import { ON } from "../subproblems/thermal/rules.ts";
import type { Relaxation } from "./relaxation.ts";

/** The turbined part of a mix of operations. Output below the hull's is put down to spill. */
function mixedTurbinedM3s(frontier: Frontier, { outflowM3s, mw }: Point): number {
  const { vertices } = frontier.side(1);
  const edge = locate(vertices, outflowM3s);
  const mostMw = interpolateMw(vertices, outflowM3s);
  const flows = vertices
    .slice(edge, edge + 2)
    .map((vertex) => ({ ...vertex, mw: Math.min(vertex.outflowM3s, vertex.band.fullM3s) }));
  return mostMw > 0 ? interpolateMw(flows, outflowM3s) * Math.max(0, Math.min(1, mw / mostMw)) : 0;
}

export function convexifiedSolution({ master, frontiers }: Relaxation): ConvexifiedSolution {
  const { network } = master;
  const { periods, reservoirs, hm3PerM3s } = network.system;
  const series = (valueAt: (t: number) => number): number[] =>
    Array.from({ length: periods }, (_, t) => valueAt(t) + 0);
  return {
    thermalUnits: master.units.map((block) => {
      const mix = block.mix();
      return {
        name: block.unit.rules.unit.name,
        onShare: series((t) =>
          Math.min(
            1,
            mix.reduce((sum, { plan, weight }) => sum + (plan.state[t] === ON ? weight : 0), 0),
          ),
        ),
        mw: series((t) => mixedMw(mix, t)),
      };
    }),
    reservoirs: reservoirs.map(({ source }, index) => {
      const points = master.plants
        .slice(index * periods, (index + 1) * periods)
        .map((block) => block.operation());
      const turbined = series((t) => mixedTurbinedM3s(frontiers[index * periods + t], points[t]));
      return {
        name: source.name,
        mw: series((t) => points[t].mw),
        turbinedM3s: turbined,
        spillM3s: series((t) => Math.max(0, points[t].outflowM3s - turbined[t])),
        volumeHm3: series(
          (t) => source.initialVolumeHm3 + master.columns[network.volumes[index] + t].value * hm3PerM3s,
        ),
      };
    }),
  };
}
