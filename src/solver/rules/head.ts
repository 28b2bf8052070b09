import type { Formulation } from "../formulation/formulation.ts";
import type { Terms } from "../formulation/quantities.ts";

/**
 * The volume on which a plant's head rests is the reservoir's. Holding these rows makes an LP slow, so they begin
 * idle, at a price that `dual/heads.ts` gives them. The bound is true at any price.
 */
export function head(formulation: Formulation): void {
  const { items, system } = formulation;
  system.reservoirs.forEach(({ source: { name }, model }, item) => {
    if (!model.forebay) return;
    const set = formulation.addSet({ kind: "HEAD", name, item, role: "LIMIT", mode: "IDLE" });
    formulation.addSeries(set, (t) => {
      const terms: Terms = [
        [items.plants[item].meanVolume + t, 1],
        [items.volumes[item] + t, -0.5],
      ];
      if (t > 0) terms.push([items.volumes[item] + t - 1, -0.5]);
      return { terms, lower: 0, upper: 0, scale: model.mwPerVolume };
    });
  });
}
