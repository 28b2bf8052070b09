import type { Relaxation } from "../../dual/relaxation.ts";
import { type Choice, projectOnPlant } from "../../subproblems/hydro/projection.ts";

/** By slot: the real units nearest to the master's solution, which are its own where it mixes no others. */
export function nearestChoices({ slots }: Relaxation): Choice[] {
  return slots.map(({ block, frontier, model }) => {
    const mix = block.mix();
    const volume = mix.reduce((sum, { operation, weight }) => sum + weight * operation.volume, 0);
    const tracks = frontier.tracksAt(model.levelsAround(block.period, volume));
    const { combination } = mix.reduce((a, b) => (b.weight > a.weight ? b : a)).operation;
    const isWhole = mix.every(({ operation }) => operation.combination === combination);
    const own = tracks.filter((track) => isWhole && track.combination === combination);
    return projectOnPlant(own.length > 0 ? own : tracks, block.point(), model.mwPerM3s);
  });
}
