import { Float, Int, ObjectType } from "type-graphql";
import { verifyRunTask } from "../../jobs/tasks/verify-run.ts";
import type { CostBreakdown } from "../../model/schedule.ts";
import { type Rule, rules, type Violation } from "../../model/verifier/index.ts";
import { finite } from "../../store/runs/finite.ts";
import type { Context } from "../context.ts";
import { badInput } from "../errors.ts";
import { revisionById, scheduleRowOfRun } from "../loaders/rows.ts";
import { defineEnum, Maybe, MaybeParam, Param, Prop } from "../schema-parts/decorators.ts";

const ruleTexts = Object.fromEntries(
  rules.map((rule) => [rule, `The rule on ${rule.toLowerCase().replaceAll("_", " ")}.`]),
);
const RuleEnum = defineEnum("Rule", "A rule of the model.", ruleTexts);

@ObjectType("CostBreakdown", { description: "A schedule's cost by kind." })
export class CostBreakdownType implements CostBreakdown {
  @Prop(() => Float, "The sum of the other parts, in $.") total!: number;
  @Prop(() => Float, "Fuel, in $.") fuel!: number;
  @Prop(() => Float, "Starts of thermal and hydro units, and stops of thermal ones, in $.") startup!: number;
  @Prop(() => Float, "Demand not met, in $.") deficit!: number;
  @Maybe(
    () => Float,
    "Penalties of broken soft limits and overloaded lines, in $. Null for a case with neither limits nor a grid.",
  )
  penalty?: number;
  @Maybe(() => Float, "Purchases less sales, in $. Null for a case with no contracts.") contracts?: number;
  @Prop(() => Float, "Future cost of the final volumes, in $.") future!: number;
}

@ObjectType("Violation", { description: "One place where a schedule breaks a rule." })
class ViolationType implements Violation {
  @Prop(() => RuleEnum, "The rule.") rule!: Rule;
  @Prop(
    () => String,
    'A name; "from → to" for an interchange, "reservoir / group / number" for a hydro unit.',
  )
  item!: string;
  @Maybe(() => Int, "The period, from 1; null where the rule is about the whole schedule.") period?: number;
  @Maybe(() => Float, "The value found, in the rule's own unit.") value?: number;
  @Maybe(() => Float, "The least value allowed, in the rule's own unit.") min?: number;
  @Maybe(() => Float, "The largest value allowed, in the rule's own unit.") max?: number;
  @Prop(() => String, "The violation in a sentence, with its unit.") message!: string;
}

/** A longer list takes a second verification. */
const LISTED_PER_RULE = 200;

const RuleParam = (): ParameterDecorator => MaybeParam("rule", () => RuleEnum, "Only those of this rule.");

@ObjectType("Verification", { description: "A stored schedule, checked afresh against a revision." })
export class VerificationType {
  @Prop(() => Boolean, "Whether every rule holds within 0.001 and the stated cost is right.")
  feasible!: boolean;
  @Prop(() => Boolean, "Whether the case and the schedule still have the hashes that they were stored with.")
  intact!: boolean;
  @Maybe(() => CostBreakdownType, "The cost, recomputed. Null if the schedule does not fit the case.")
  cost?: CostBreakdown;
  @Maybe(() => Float, "The gap, recomputed, as a share of the operating cost.") gap?: number;
  counts: Partial<Record<Rule, number>> = {};
  /** At least the first `count` violations of each rule, in order. */
  firstOfEachRule!: (count: number) => Promise<Violation[]>;

  @Prop(() => Int, "How many violations there are.")
  violationCount(@RuleParam() rule?: Rule | null): number {
    return rule
      ? (this.counts[rule] ?? 0)
      : Object.values(this.counts).reduce((sum, count) => sum + count, 0);
  }

  @Prop(() => [ViolationType], "The violations.")
  async violations(
    @Param("limit", () => Int, "The most to list.", 100) limit: number,
    @RuleParam() rule?: Rule | null,
  ): Promise<Violation[]> {
    if (limit < 0) badInput(`limit is 0 or more, not ${limit}.`);
    const found = await this.firstOfEachRule(Math.min(limit, this.violationCount(rule)));
    return found.filter((violation) => violation.rule === (rule ?? violation.rule)).slice(0, limit);
  }
}

/** Undefined if the run has no schedule. */
export async function verifyStored(
  { loads, offload }: Context,
  runId: string,
  revisionId: string,
): Promise<VerificationType | undefined> {
  const [row, revision] = await Promise.all([
    loads.get(scheduleRowOfRun, runId),
    loads.require(revisionById, revisionId, "revision"),
  ]);
  if (!row) return undefined;
  const { feasible, listed, counts, cost, gap, caseHash, scheduleHash } = await offload(verifyRunTask, {
    runId,
    revisionId,
    listedPerRule: LISTED_PER_RULE,
  });
  return Object.assign(new VerificationType(), {
    feasible,
    intact: caseHash === revision.contentHash && scheduleHash === row.contentHash,
    cost: Number.isFinite(cost.total) ? cost : undefined,
    gap: finite(gap),
    counts,
    firstOfEachRule: async (count: number) =>
      count <= LISTED_PER_RULE
        ? listed
        : (await offload(verifyRunTask, { runId, revisionId, listedPerRule: count })).listed,
  });
}
