import { z } from "zod";

export const recoveryMethods = ["DIVING", "AUGMENTED_LAGRANGIAN"] as const;
export const recoveryStarts = ["CONVEXIFIED", "LAST"] as const;

/** The options that decide a solve's result. With the case and the solver's version they reproduce it. */
export const solveSettingsSchema = z.strictObject({
  /** Stop once (cost − lower bound) / operating cost is at most this. */
  gap: z.number().min(0).max(1).default(0.001),
  timeLimitSeconds: z.number().positive().max(86_400).default(600),
  /** Whether a search that has stopped improving ends before the time limit. See `withStallDefault`. */
  stopWhenStalled: z.boolean().default(true),
  recovery: z.enum(recoveryMethods).default("DIVING"),
  /** Augmented Lagrangian: stop once every copy is within this share of its range from its original. */
  recoveryTolerance: z.number().positive().max(1).default(0.01),
  /** Augmented Lagrangian: the primal point that it starts from. */
  recoveryStart: z.enum(recoveryStarts).default("CONVEXIFIED"),
  /** Let hydro units run anywhere from 0 to their top in the dual stage. The bound stays true, but weaker. */
  relaxZonesInDual: z.boolean().default(false),
});

export type SolveSettings = z.infer<typeof solveSettingsSchema>;
export type RecoveryMethod = (typeof recoveryMethods)[number];
export type RecoveryStart = (typeof recoveryStarts)[number];

/** Whoever sets a time limit expects the search to use it. Stored settings that lack the field are from runs that stalled. */
export function withStallDefault<T extends Partial<SolveSettings>>(given: T): T {
  return { ...given, stopWhenStalled: given.stopWhenStalled ?? given.timeLimitSeconds === undefined };
}
