import { Float, InputType, ObjectType } from "type-graphql";
import {
  type RecoveryMethod,
  type RecoveryStart,
  type SolveSettings,
  solveSettingsSchema,
  withStallDefault,
} from "../../model/solve-options.ts";
import { badInput } from "../errors.ts";
import { defineEnum, Maybe, Prop, type TypeThunk } from "../schema-parts/decorators.ts";

const RecoveryMethodEnum = defineEnum<RecoveryMethod>(
  "RecoveryMethod",
  "How a schedule is recovered from the dual stage.",
  {
    DIVING: "Fix the convexified solution's fractional units step by step.",
    AUGMENTED_LAGRANGIAN: "Draw variables and their copies together with a growing penalty.",
  },
);

const RecoveryStartEnum = defineEnum<RecoveryStart>(
  "RecoveryStart",
  "Where the augmented Lagrangian starts.",
  {
    CONVEXIFIED: "At the mix of subproblem solutions that the dual stage ends with.",
    LAST: "At the subproblem solutions of the last dual iteration.",
  },
);

const fields: Record<keyof SolveSettings, [TypeThunk, string]> = {
  gap: [() => Float, "Stop once (cost − lower bound) / operating cost is at most this share of 1."],
  timeLimitSeconds: [() => Float, "Stop with the best schedule so far after this long, in s."],
  stopWhenStalled: [() => Boolean, "End a search that has stopped improving, before the time limit."],
  recovery: [() => RecoveryMethodEnum, "The recovery method."],
  recoveryTolerance: [
    () => Float,
    "Augmented Lagrangian: stop once each copy is this near its original, as a share of its range.",
  ],
  recoveryStart: [() => RecoveryStartEnum, "Augmented Lagrangian: the point that it starts from."],
  relaxZonesInDual: [
    () => Boolean,
    "Ignore forbidden zones in the dual stage. The bound stays true, but weaker.",
  ],
};

@InputType("SolveOptions", { description: "How to solve. Each option that is left out takes its default." })
export class SolveOptionsInput {}

@ObjectType("ResolvedOptions", { description: "The options that a run pins, with defaults filled in." })
export class ResolvedOptions {}

const defaults = {
  ...solveSettingsSchema.parse({}),
  stopWhenStalled: "true, unless timeLimitSeconds is given",
};
for (const [key, [type, description]] of Object.entries(fields)) {
  Maybe(type, `${description} Default: ${defaults[key as keyof SolveSettings]}.`)(
    SolveOptionsInput.prototype,
    key,
  );
  Prop(type, description)(ResolvedOptions.prototype, key);
}

export type GivenOptions = { [K in keyof SolveSettings]?: SolveSettings[K] | null } | null | undefined;

/** Later layers win. */
export function mergeOptions(...layers: GivenOptions[]): Partial<SolveSettings> {
  return Object.fromEntries(
    layers.flatMap((layer) => Object.entries(layer ?? {})).filter(([, value]) => value != null),
  );
}

export function resolveOptions(...layers: GivenOptions[]): SolveSettings {
  const { data, error } = solveSettingsSchema.safeParse(withStallDefault(mergeOptions(...layers)));
  return (
    data ??
    badInput(error.issues.map(({ path, message }) => `options.${path.join(".")}: ${message}.`).join(" "))
  );
}
