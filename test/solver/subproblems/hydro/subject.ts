import { expect } from "vitest";
import { topMw } from "../../../../src/model/physics.ts";
import { at } from "../../../../src/model/series.ts";
import { Forebay } from "../../../../src/solver/subproblems/hydro/forebay.ts";
import { PlantModel } from "../../../../src/solver/subproblems/hydro/plant.ts";
import { ANY, gridOperations, type Site, spillRange } from "./oracle.ts";

export type Subject = NonNullable<ReturnType<typeof subjectOf>>;

/** The solver's view of a plant's first period beside the oracle's; undefined if the oracle finds no operation. */
export function subjectOf(site: Site, isSpillPriced = false) {
  const operations = gridOperations(site);
  if (operations.length === 0) return undefined;
  const { plant, volumeHm3, outputMw = ANY, turbinedM3s = ANY } = site;
  const groups = plant!.unitGroups!;
  const model = new PlantModel(site, {
    widestM3s: at(site.maxOutflowM3s, 0),
    spillIsLimited:
      isSpillPriced || [site.maxSpillM3s, site.spillM3s, site.turbinedM3s].some((each) => each !== undefined),
    // A second period widens the levels that the plant must cover.
    forebay: volumeHm3 && new Forebay(plant!.forebayCurveM!, site.initialVolumeHm3, 1, [volumeHm3, [-20, 0]]),
  });
  const frontier = model.frontier({
    limits: { reserveMw: at(plant!.reserveMw, 0), outputMw, turbinedM3s, spillM3s: spillRange(site) },
    minOutflowM3s: at(site.minOutflowM3s, 0),
    maxOutflowM3s: at(site.maxOutflowM3s, 0),
    availableUnits: groups.map((group) => at(group.availableCount, 0, group.count)),
    firstCombination: 0,
    lastCombination: model.combinations.length - 1,
  });
  expect(frontier.bands.length, "the bands of a plant that can run").toBeGreaterThan(0);
  const capacityMw = groups.reduce((sum, group) => sum + group.count * topMw(group), 0);
  const fullM3s = groups.reduce((sum, group) => sum + group.count * group.maxFlowM3s, 0);
  return { site, model, frontier, operations, capacityMw, mwPerM3s: capacityMw / fullM3s };
}
