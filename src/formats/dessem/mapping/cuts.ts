import type { Cut } from "../../../model/case.ts";
import { HM3_PER_M3S_HOUR } from "../../../model/physics.ts";
import { type CutLayout, cutLayoutOf } from "./cut-layout.ts";
import { type Cascade, hasStorage } from "./hydro/cascade.ts";
import { reachName } from "./hydro/reservoirs.ts";
import type { Penalties } from "./limits/penalties.ts";
import { sum, tidy } from "./numbers.ts";
import { ofStudy, type Study } from "./study.ts";

const HOURS_IN_YEAR = 8760;
/** DECOMP counts in thousands of R$. */
const THOUSAND = 1000;

/** DECOMP's cuts, in R$ at the start of the study and on absolute volumes. */
export function cutsOf(study: Study, cascade: Cascade, penalties: Penalties): Cut[] {
  const { deck, calendar, report } = study;
  const layout = cutLayoutOf(study, cascade);
  const rate = (deck.general.TX.at(-1)?.percent ?? 0) / 100;
  const scale = THOUSAND / (1 + rate) ** (calendar.end / 2 / HOURS_IN_YEAR);
  const lngMwh = committedLngMwh(study, layout);
  const kind = { file: deck.cuts.fileName, record: "cut" };
  // DECOMP's penalties give a few ponds a thousand times the value of the load that their water could serve.
  const most =
    (penalties.deficitCost * Math.max(...[...cascade.values()].map(({ name }) => penalties.mwPerM3s(name)))) /
    HM3_PER_M3S_HOUR;
  const hasValue = (index: number | undefined): index is number =>
    index !== undefined && deck.cuts.cuts.some(({ values }) => values[index]);
  for (const [plant, index] of layout.releases)
    if (hasValue(index) && cascade.has(plant) && !reachName(cascade.get(plant)!))
      report.approximated(
        kind,
        "Water on its way for weeks is worth what it will be in the lake that it reaches.",
      );

  return deck.cuts.cuts.map(({ values }) => {
    let constant =
      scale * (values[0] - sum(lngMwh.map(([index, mwh]) => (values[index] ?? 0) * mwh)) / THOUSAND);
    const waterValues: Cut["waterValues"] = {};
    for (const site of cascade.values()) {
      const reach = reachName(site);
      if (reach) {
        const own = layout.releases.get(site.number);
        waterValues[reach] = tidy(
          -scale * values[hasValue(own) ? own : layout.volumes.get(site.downstream!.number)!],
        );
      }
      if (!hasStorage(site) && site.upstream.every(({ travelHours }) => travelHours === 0)) continue;
      const stated = -scale * values[layout.volumes.get(site.number)!];
      if (stated > most)
        report.approximated(
          kind,
          "A water value that is one of DECOMP's penalties is cut to the deficit that the water could save.",
        );
      const value = tidy(Math.min(stated, most));
      if (value !== 0) waterValues[site.name] = value;
      constant += value * site.data.minVolumeHm3;
    }
    return { constant: Math.round(100 * constant) / 100, waterValues };
  });
}

/** The energy that LNG plants are already bound to give in later weeks, with the place of its value in a cut. */
function committedLngMwh(study: Study, { lng }: CutLayout): [index: number, mwh: number][] {
  const { cutTerms, general } = study.deck;
  const firstIndexOf = (plant: number): number | undefined =>
    lng.get(general.UT.find((row) => row.plant === plant)?.subsystem ?? NaN);
  return ofStudy(study, cutTerms["FCFFIX USIT"], ({ plant }) => firstIndexOf(plant) !== undefined).map(
    ({ plant, lag, loadLevel, outputMw }) => {
      const duration = cutTerms["MAPFCF DURPAT"].find(
        (row) => row.lag === lag && row.loadLevel === loadLevel,
      );
      return [firstIndexOf(plant)! + loadLevel - 1, outputMw * (duration?.hours ?? 0)];
    },
  );
}
