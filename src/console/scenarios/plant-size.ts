import { graphql, type ResultOf } from "../client/graphql.ts";
import { largest, sum } from "../charts/statistics.ts";

export const PlantSize = graphql(`
  fragment PlantSize on Plant {
    unitGroups {
      count
      zonesMw {
        maxMw
      }
    }
  }
`);

type Plant = ResultOf<typeof PlantSize>;

export function capacityMw({ unitGroups }: Plant): number {
  return sum(unitGroups.map(({ count, zonesMw }) => count * largest(zonesMw.map(({ maxMw }) => maxMw))));
}

export function unitCount({ unitGroups }: Plant): number {
  return sum(unitGroups.map(({ count }) => count));
}
