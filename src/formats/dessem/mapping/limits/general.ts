import { groupBy } from "../../../../model/group-by.ts";
import { lowerLimit, upperLimit } from "../numbers.ts";
import { ofStudy, type Study } from "../study.ts";
import type { DraftLimit } from "./draft.ts";
import type { Penalties } from "./penalties.ts";
import { bounded, type Constraint } from "./sums.ts";

/** The RE constraints, but for the ties between contracts. */
export function generalLimits(
  study: Study,
  constraints: Map<number, Constraint>,
  ties: Set<number>,
  penalties: Penalties,
): DraftLimit[] {
  const { deck, calendar, report } = study;
  const rows = ofStudy(study, deck.general.LU, ({ constraint }) => constraints.has(constraint));
  return [...groupBy(rows, ({ constraint }) => constraint)].flatMap(([number, own]) => {
    if (ties.has(number)) return [];
    const constraint = constraints.get(number)!;
    const inForce = calendar.inForce(own);
    const min = constraint.readAt.map((period) => lowerLimit(inForce[period]?.min));
    const max = constraint.readAt.map((period) => upperLimit(inForce[period]?.max));
    if (constraint.unknownFactors.length > 0 && [...min, ...max].some(Number.isFinite))
      report.approximated(
        constraint.origin,
        "It names renewables that the deck lacks, and is as loose as if they gave nothing.",
      );
    const isAccount =
      constraint.terms.some(({ quantity }) => quantity === "CONTRACT_MW") &&
      min.some((bound, period) => bound === max[period]);
    return [
      {
        source: `RE ${number}`,
        ...bounded(constraint, min, max),
        penalty: isAccount ? penalties.perTiedMwh : penalties.perMwh,
      },
    ];
  });
}
