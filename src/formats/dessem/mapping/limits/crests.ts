import { HM3_PER_M3S_HOUR } from "../../../../model/physics.ts";
import { hasStorage, type Site } from "../hydro/cascade.ts";
import { sum } from "../numbers.ts";
import type { Study } from "../study.ts";
import { type DraftLimit, limitOn } from "./draft.ts";
import type { Rivers } from "./hydraulic.ts";
import type { Penalties } from "./penalties.ts";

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
    if (staysBelow && !mustSpill(site, rivers, stated))
      return [
        limitOn("SPILL_M3S", name, "crest", {
          max: calendar.series(() => 0),
          penalty: penalties.perM3s(name),
        }),
      ];
    report.approximated(
      { file: deck.fileNames.CADUSIH!, record: "crest" },
      "A lake that can reach its spillway's crest, or is told to spill, may spill below it too.",
    );
    return [];
  });
}

/** Such a plant has an outlet under the crest, as for a river's least flow. */
function mustSpill(site: Site, { machines }: Rivers, stated: DraftLimit[]): boolean {
  const turbinesM3s = (period: number): number =>
    sum((machines.get(site) ?? []).map((group) => group.availableCount[period] * group.unitFlowM3s));
  return stated.some(({ terms, min = [] }) =>
    terms.some(
      ({ quantity, name }) =>
        name === site.name &&
        (quantity === "SPILL_M3S" || quantity === "OUTFLOW_M3S") &&
        min.some((least, period) => least > (quantity === "SPILL_M3S" ? 0 : turbinesM3s(period))),
    ),
  );
}
