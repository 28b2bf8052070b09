import type { Band } from "./band.ts";
import { interpolateMw, type Point } from "./chain.ts";
import type { Frontier, Vertex } from "./frontier.ts";

/**
 * The hydro unit commitment with quadratic terms: the real operation nearest to a target, where 1 m³/s counts as
 * `mwPerM3s` MW. It searches the sampled curves of every band, and takes the winner's output from the exact ones.
 */
export function projectOnPlant({ bands }: Frontier, target: Point, mwPerM3s: number): Vertex {
  const flowWeight = mwPerM3s ** 2;
  let best = { distance: Infinity, outflowM3s: 0, band: bands[0] };
  const consider = (band: Band, outflowM3s: number, mw: number): void => {
    const distance = flowWeight * (outflowM3s - target.outflowM3s) ** 2 + (mw - target.mw) ** 2;
    if (distance < best.distance) best = { distance, outflowM3s, band };
  };
  for (const band of bands) {
    const nearestM3s = band.clamp(target.outflowM3s);
    const shortMw = Math.max(0, target.mw - band.capMw);
    if (flowWeight * (nearestM3s - target.outflowM3s) ** 2 + shortMw ** 2 >= best.distance) continue;
    const above = target.mw >= interpolateMw(band.reached(1), nearestM3s);
    const edge = band.reached(above ? 1 : -1);
    const edgeMw = interpolateMw(edge, nearestM3s);
    consider(band, nearestM3s, above ? edgeMw : Math.max(edgeMw, target.mw));
    for (let i = 1; i < edge.length; i++) {
      const from = edge[i - 1];
      const flow = edge[i].outflowM3s - from.outflowM3s;
      const mw = edge[i].mw - from.mw;
      const along = flowWeight * flow * (target.outflowM3s - from.outflowM3s) + mw * (target.mw - from.mw);
      const share = Math.max(0, Math.min(1, along / (flowWeight * flow ** 2 + mw ** 2)));
      consider(band, from.outflowM3s + share * flow, from.mw + share * mw);
    }
  }
  const { band, outflowM3s } = best;
  const mostMw = band.reachableMw(outflowM3s, 1);
  const mw = target.mw >= mostMw ? mostMw : Math.max(target.mw, band.reachableMw(outflowM3s, -1));
  return { outflowM3s, mw: Number.isNaN(mw) ? interpolateMw(band.reached(1), outflowM3s) : mw, band };
}
