import type { RegistryPlant } from "../../files/hidr.ts";
import type { Origin } from "../../records.ts";
import { ofStudy, type Study } from "../study.ts";

export type PlantData = RegistryPlant & { maxDiversionM3s?: number };

/** Applies the AC records to the registry's plants. */
export function applyOverrides(study: Study, plants: Map<number, PlantData>): void {
  const records = study.deck.general;
  function each<R extends { plant: number; origin: Origin }>(
    rows: R[],
    apply: (plant: PlantData, row: R) => unknown,
  ): void {
    for (const row of ofStudy(study, rows, ({ plant }) => plants.has(plant)))
      apply(plants.get(row.plant)!, row);
  }

  each(records["AC VOLMIN"], (plant, { value }) => (plant.minVolumeHm3 = value));
  each(records["AC VOLMAX"], (plant, { value }) => (plant.maxVolumeHm3 = value));
  each(records["AC VSVERT"], (plant, { value }) => (plant.crestVolumeHm3 = value));
  each(records["AC PROESP"], (plant, { value }) => (plant.productivity = value));
  each(records["AC PERHID"], (plant, { value }) => (plant.headLoss = value));
  each(records["AC JUSMED"], (plant, { value }) => (plant.meanTailraceM = value));
  each(records["AC NUMJUS"], (plant, { value }) => (plant.downstream = value));
  each(records["AC VTFUGA"], (plant, { value }) => (plant.spillRaisesTailrace = value));
  each(records["AC NUMCON"], (plant, { value }) => (plant.groupCount = value));
  each(records["AC NUMMAQ"], (plant, { group, value }) => (plant.unitCounts[group - 1] = value));
  each(records["AC POTEFE"], (plant, { group, value }) => (plant.unitMw[group - 1] = value));
  each(records["AC VAZEFE"], (plant, { group, value }) => (plant.unitFlowM3s[group - 1] = value));
  each(records["AC ALTEFE"], (plant, { group, value }) => (plant.ratedHeadM[group - 1] = value));
  each(records["AC COTVOL"], (plant, { degree, value }) => (plant.forebayM[degree] = value));
  each(records["AC COTARE"], (plant, { degree, value }) => (plant.areaKm2[degree] = value));
  each(
    records["AC COTVAZ"],
    (plant, { family = 1, degree, value }) => (plant.tailracesM[5 * (family - 1) + degree] = value),
  );
  each(records["AC COFEVA"], (plant, { month, value }) => (plant.evaporationMm[month - 1] = value));
  each(records["AC DESVIO"], (plant, { to, maxM3s }) =>
    Object.assign(plant, { diversion: to, maxDiversionM3s: maxM3s }),
  );
}
