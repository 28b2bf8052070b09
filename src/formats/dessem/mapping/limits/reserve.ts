import { groupBy } from "../../../../model/group-by.ts";
import { availableMw } from "../hydro/machines.ts";
import { sum } from "../numbers.ts";
import { ofStudy, type Study } from "../study.ts";
import type { DraftLimit, DraftTerm } from "./draft.ts";
import type { Penalties } from "./penalties.ts";
import type { Items } from "./sums.ts";

/** DESSEM counts all of a plant's available units as reserve, running or not. So a reserve is a ceiling on output. */
export function reserveLimits(
  study: Study,
  { cascade, machines }: Items,
  penalties: Penalties,
): DraftLimit[] {
  const { deck, calendar, report } = study;
  const { RP, LM } = deck.reserveRequirements;
  const members = groupBy(deck.reserveAreas.USINA, ({ area }) => area);
  const areas = groupBy(RP, ({ area }) => area);
  const rows = ofStudy(study, LM, ({ area }) => areas.has(area) && members.has(area));

  return [...groupBy(rows, ({ area }) => area)].flatMap(([area, own]) => {
    const other = members.get(area)!.find(({ kind }) => kind !== "H");
    if (other) {
      report.skipped(other.origin, "An area with other than hydro plants keeps no reserve.");
      return [];
    }
    const plants = ofStudy(study, members.get(area)!, ({ plant }) => machines.has(cascade.get(plant)!));
    const sites = [...new Set(plants.map(({ plant }) => cascade.get(plant)!))];
    const isOpen = calendar.inForce(areas.get(area));
    const max = calendar
      .inForce(own)
      .map((row, period) =>
        row && isOpen[period]
          ? sum(sites.map((site) => availableMw(machines.get(site)!, period))) - row.reserveMw
          : Infinity,
      );
    const terms = sites.map(({ name }): DraftTerm => ({ quantity: "HYDRO_MW", name, coefficient: 1 }));
    return [
      {
        source: `RP ${area}`,
        subject: "Output that leaves the reserve",
        terms,
        max,
        penalty: penalties.perMwh,
      },
    ];
  });
}
