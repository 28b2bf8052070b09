import { Float, ObjectType, Root } from "type-graphql";
import type { ConvexifiedSolution } from "../../model/solve-result.ts";
import { listCost, SERIES_COST, TYPICAL_LENGTH } from "../schema-parts/costs.ts";
import { Prop } from "../schema-parts/decorators.ts";
import { named, type Names, NamesParam } from "../schema-parts/named.ts";

const series = { complexity: SERIES_COST };

@ObjectType({ description: "A thermal unit in the convexified solution, one value a period." })
class ConvexifiedThermalUnit {
  @Prop(() => String, "Its name.") name!: string;
  @Prop(() => [Float], "How much of it is ON, as a share of 1.", series) onShare!: number[];
  @Prop(() => [Float], "Its output, in MW.", series) mw!: number[];
}

@ObjectType({ description: "A reservoir in the convexified solution, one value a period." })
class ConvexifiedReservoir {
  @Prop(() => String, "Its name.") name!: string;
  @Prop(() => [Float], "Its plant's output, in MW.", series) mw!: number[];
  @Prop(() => [Float], "Turbined flow, in m³/s.", series) turbinedM3s!: number[];
  @Prop(() => [Float], "Spill, in m³/s.", series) spillM3s!: number[];
  @Prop(() => [Float], "Volume at the end of the period, in hm³.", series) volumeHm3!: number[];
}

interface Stored {
  solution: ConvexifiedSolution;
}

@ObjectType("ConvexifiedSolution", {
  description:
    "The mix of subproblem solutions that the dual stage ends with. It meets demand, but units cannot follow it.",
})
export class ConvexifiedType {
  @Prop(() => [ConvexifiedThermalUnit], "The thermal units.", {
    complexity: listCost(TYPICAL_LENGTH.thermalUnits),
  })
  thermalUnits(@Root() { solution }: Stored, @NamesParam() names: Names): ConvexifiedThermalUnit[] {
    return named(solution.thermalUnits, names);
  }

  @Prop(() => [ConvexifiedReservoir], "The reservoirs.", { complexity: listCost(TYPICAL_LENGTH.reservoirs) })
  reservoirs(@Root() { solution }: Stored, @NamesParam() names: Names): ConvexifiedReservoir[] {
    return named(solution.reservoirs, names);
  }
}
