import type { Limit } from "../../model/case.ts";
import { limitSpan, limitUnit } from "../../model/limit-checks.ts";
import { at } from "../../model/series.ts";
import type { Formulation, RowData, Rule } from "../formulation/formulation.ts";
import type { Terms } from "../formulation/quantities.ts";
import type { ConflictWording } from "../formulation/rows.ts";
import type { LimitPlace } from "../system/thermal-places.ts";

function conflictOf(limit: Limit): ConflictWording {
  const unit = (amount: string): string => `${amount} ${limitUnit(limit)}`.trim();
  const missed = (side: string) => (name: string, amount: string, when: string) =>
    limit.on === "TOTAL"
      ? `Limit ${name} cannot be kept: its total is ${unit(amount)} ${side}.`
      : `Limit ${name} cannot be kept in ${when}: it is up to ${unit(amount)} ${side}.`;
  return {
    // Of equal misses, the limit is blamed before the physical rules that it runs into.
    blame: () => 0.2,
    rank: -1,
    under: ["LIMIT", missed("under its minimum")],
    over: ["LIMIT", missed("over its maximum")],
  };
}

/** The row that bounds Σ weight · the limit's value in a period, plus a constant. */
function rowOf(
  { items }: Formulation,
  limit: Limit,
  boundsPeriod: number,
  parts: [period: number, weight: number][],
  constant = 0,
): RowData {
  const terms: Terms = [];
  let fixed = constant;
  for (const [t, weight] of parts) {
    for (const { quantity, name, coefficient } of limit.terms) {
      const factor = weight * at(coefficient, t, 1);
      const measure = items.measure(quantity, name, t);
      fixed += factor * (measure.constant ?? 0);
      for (const [own, each] of measure.terms) terms.push([own, factor * each]);
    }
  }
  const [lower, upper] = [at(limit.min, boundsPeriod, -Infinity), at(limit.max, boundsPeriod, Infinity)];
  return { terms, lower: lower - fixed, upper: upper - fixed, penalty: limit.penalty };
}

function addLimit(formulation: Formulation, limit: Limit, item: number, place: LimitPlace): void {
  const { source, hours } = formulation.system;
  const { start, end } = limitSpan(limit, source.horizon);
  const set = formulation.addSet({
    kind: "LIMIT",
    name: limit.name,
    item,
    role: place === "WIDE" ? "MARKET" : "LIMIT",
    mode: "LAZY",
    multiplier: "LIMIT",
    conflict: conflictOf(limit),
  });
  if (limit.on === "TOTAL") {
    const parts = hours.slice(start, end).map((length, k): [number, number] => [start + k, length]);
    const row = formulation.addRow(set, end - 1, rowOf(formulation, limit, 0, parts));
    for (let t = start; t < end; t++) set.rows[t] = row;
    return;
  }
  for (let t = start; t < end; t++) {
    const rate = 1 / hours[t];
    let row: RowData;
    if (limit.on !== "CHANGE") row = rowOf(formulation, limit, t, [[t, 1]]);
    else if (t === 0) row = rowOf(formulation, limit, t, [[t, rate]], -rate * limit.initial!);
    else
      row = rowOf(formulation, limit, t, [
        [t, rate],
        [t - 1, -rate],
      ]);
    formulation.addRow(set, t, { ...row, hours: hours[t] });
  }
}

function limitsAt(chosen: (place: LimitPlace) => boolean): Rule {
  return (formulation) => {
    const { source, limitPlaces } = formulation.system;
    source.limits?.forEach((limit, item) => {
      if (chosen(limitPlaces[item])) addLimit(formulation, limit, item, limitPlaces[item]);
    });
  };
}

/** The case's limits, but for those that a thermal unit's subproblem holds. Few ever bind, so they join an LP late. */
export const sharedLimits = limitsAt((place) => place !== "IN_UNIT");

/** The rest, for an LP that has no such subproblems. */
export const unitLimits = limitsAt((place) => place === "IN_UNIT");
