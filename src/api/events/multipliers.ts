import type { ComplexityEstimator } from "graphql-query-complexity";
import { ArgsType, Float, ObjectType } from "type-graphql";
import { type MultiplierKind, multiplierKinds } from "../../model/solve-result.ts";
import type { RunEvent } from "../../store/generated/client.ts";
import type { Loads } from "../loaders/loads.ts";
import { multipliersOfEvent } from "../loaders/multipliers.ts";
import { SERIES_COST, TYPICAL_LENGTH } from "../schema-parts/costs.ts";
import { defineEnum, Maybe, Prop } from "../schema-parts/decorators.ts";
import { named, type Names } from "../schema-parts/named.ts";

export const MultiplierKindEnum = defineEnum<MultiplierKind>("MultiplierKind", "What a multiplier prices.", {
  ENERGY: "A subsystem's balance, in $/MWh.",
  SPINNING_RESERVE: "A spinning reserve, in $/MWh.",
  THERMAL_OUTPUT: "A thermal unit's output, in $/MWh.",
  PLANT_OUTPUT: "The output of a reservoir's plant, in $/MWh.",
  TURBINED_FLOW: "A reservoir's turbined water, in $/hm³.",
  SPILL: "A reservoir's spilled water, in $/hm³.",
  WATER: "A reservoir's water balance, in $/hm³.",
  LIMIT: "A limit, in the unit of its penalty.",
});

@ObjectType({ description: "The Lagrange multipliers of one item and kind." })
export class Multiplier {
  @Prop(() => MultiplierKindEnum, "What they price.") kind!: MultiplierKind;
  @Prop(() => String, "The subsystem, reserve, thermal unit, reservoir or limit.") name!: string;
  @Prop(() => [Float], "One value a period, in its kind's own unit.", { complexity: SERIES_COST })
  values!: number[];
}

@ArgsType()
export class MultiplierArgs {
  @Maybe(() => [MultiplierKindEnum], "Only these kinds.") kinds?: MultiplierKind[] | null;
  @Maybe(() => [String], "Only the items with these names.") names?: Names;
}

export const multipliersCost: ComplexityEstimator = ({ args, childComplexity }) => {
  const typicalItems = (kind: MultiplierKind): number =>
    kind === "ENERGY" || kind === "SPINNING_RESERVE" ? TYPICAL_LENGTH.subsystems : TYPICAL_LENGTH.reservoirs;
  const { kinds, names } = args as MultiplierArgs;
  // A kind is read whole, whatever the names.
  return [...(kinds ?? multiplierKinds)].reduce<number>(
    (sum, kind) =>
      sum + typicalItems(kind) + Math.min(names?.length ?? Infinity, typicalItems(kind)) * childComplexity,
    1,
  );
};

export async function loadMultipliers(
  loads: Loads,
  { runId, sequence, multiplierKinds: stored }: Pick<RunEvent, "runId" | "sequence" | "multiplierKinds">,
  { kinds, names }: MultiplierArgs,
): Promise<Multiplier[]> {
  const wanted = multiplierKinds.filter((kind) => stored.includes(kind) && (kinds?.includes(kind) ?? true));
  const series = await Promise.all(
    wanted.map((kind) => loads.get(multipliersOfEvent, { runId, sequence, kind })),
  );
  return named(
    series.flat().flatMap(({ kind, names, values }) => names.map((name) => ({ kind, name, values }))),
    names,
  );
}
