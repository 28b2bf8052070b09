import { HM3_PER_M3S_HOUR } from "../../../../model/physics.ts";
import { at } from "../../../../model/series.ts";
import { hasStorage, type Site } from "../hydro/cascade.ts";
import { sum } from "../numbers.ts";
import type { Study } from "../study.ts";
import { type DraftLimit, limitOn } from "./draft.ts";
import type { Rivers } from "./hydraulic.ts";
import type { Penalties } from "./penalties.ts";

/** Of a stated limit's penalty. It is still more than spill could gain, and any stated limit outweighs it. */
const PENALTY_SHARE = 0.1;

/**
 * A lake spills only above its spillway's crest. A linear limit can say that only where the river cannot raise the lake
 * so far within the study: there is then no spill at all. `stated` are the deck's own hydraulic limits.
 */
export function crestLimits(
  study: Study,
  rivers: Rivers,
  stated: DraftLimit[],
  penalties: Penalties,
): DraftLimit[] {
  const { deck, calendar, report } = study;
  return [...rivers.cascade.values()].flatMap((site) => {
    const { name, data, initialHm3, riverM3s } = site;
    if (!hasStorage(site) || data.crestVolumeHm3 <= data.minVolumeHm3) return [];
    const highestHm3 = initialHm3 + (HM3_PER_M3S_HOUR * riverM3s * calendar.end) / 2;
    const staysBelow =
      highestHm3 < Math.min(data.crestVolumeHm3, data.maxVolumeHm3) &&
      rivers.waterways.every(({ to }) => to !== site);
    if (staysBelow && !mustSpill(site, highestHm3, rivers, stated))
      return [
        limitOn("SPILL_M3S", name, "crest", {
          max: calendar.series(() => 0),
          penalty: PENALTY_SHARE * penalties.perM3s(name),
        }),
      ];
    report.approximated(
      { file: deck.fileNames.CADUSIH!, record: "crest" },
      "A lake that can reach its spillway's crest, or is told to spill, may spill below it too.",
    );
    return [];
  });
}

/** Whether the deck's limits may call for spill: such a plant has gates or an outlet under the crest. */
function mustSpill(site: Site, highestHm3: number, { machines }: Rivers, stated: DraftLimit[]): boolean {
  const turbinesM3s = (period: number): number =>
    sum((machines.get(site) ?? []).map((group) => group.availableCount[period] * group.unitFlowM3s));
  return stated.some(({ terms, on, initial = 0, min = [], max = [] }) =>
    terms.some(({ quantity, name, coefficient }) => {
      if (name !== site.name) return false;
      if (quantity === "VOLUME_HM3")
        return on !== "CHANGE" && max.some((most) => most < highestHm3 * at(coefficient, 0));
      if (quantity !== "SPILL_M3S" && quantity !== "OUTFLOW_M3S") return false;
      const withoutSpillM3s = (period: number): number =>
        quantity === "SPILL_M3S" ? 0 : turbinesM3s(period);
      return initial > withoutSpillM3s(0) || min.some((least, period) => least > withoutSpillM3s(period));
    }),
  );
}
