import type { Subsystem } from "../../../../model/case.ts";
import { at } from "../../../../model/series.ts";
import type { PiecewiseLimits } from "../../files/rstlpp.ts";
import { groupBy } from "../../../../model/group-by.ts";
import { sum } from "../numbers.ts";
import type { Study } from "../study.ts";
import type { DraftLimit } from "./draft.ts";
import type { Penalties } from "./penalties.ts";
import { bounded, type Constraint, scaled, type Sum } from "./sums.ts";

/** In place of a subsystem: the whole system. */
const WHOLE_SYSTEM = "SIN";
const ON_NETWORK = "It limits or follows a flow of the bus network.";

type Plane = PiecewiseLimits["RESLPP"][number];

/**
 * Security limits on an RE that fall as other quantities rise: in the band in force, the RE is under each plane of its
 * controls. A band is chosen by load, which is known, so each plane is an ordinary limit.
 */
export function piecewiseLimits(
  study: Study,
  constraints: Map<number, Constraint>,
  subsystems: Subsystem[],
  penalties: Penalties,
): DraftLimit[] {
  const { deck, calendar, report } = study;
  const { RSTSEG, ADICRS, PARAM, VPARM, RESLPP } = deck.piecewiseLimits;
  function sumOf({ kind, item }: { kind: string; item: string }): Sum | undefined {
    if (kind === "RELE") return constraints.get(Number(item));
    const loaded = subsystems.filter(({ name }) => item === WHOLE_SYSTEM || item === name);
    if (kind !== "CARGA" || loaded.length === 0) return undefined;
    const constant = calendar.series((period) => sum(loaded.map(({ demandMw }) => at(demandMw, period))));
    return { holds: calendar.series(() => true), terms: [], constant, unknownFactors: [] };
  }

  return RSTSEG.flatMap((head) => {
    const own = <R extends { constraint: number }>(rows: R[]): R[] =>
      rows.filter(({ constraint }) => constraint === head.constraint);
    const target = head.targetKind === 1 ? constraints.get(head.target) : undefined;
    const controls = [head, ...own(ADICRS)].map(sumOf);
    const [parameter, ...others] = own(PARAM).map(sumOf);
    if (!target || !controls.every((control) => control !== undefined)) {
      report.skipped(head.origin, ON_NETWORK);
      return [];
    }
    if (
      own(PARAM).length > 0 &&
      (!parameter || others.length > 0 || parameter.terms.length + parameter.unknownFactors.length > 0)
    ) {
      report.skipped(head.origin, "Its band depends on the schedule, or on more than one quantity.");
      return [];
    }
    const bands = own(VPARM).sort((a, b) => a.from - b.from);
    const bandIn = (period: number): number =>
      (parameter && bands.findLast(({ from }) => from <= parameter.constant[period])?.band) ??
      bands.at(0)?.band ??
      1;

    return [...groupBy(own(RESLPP), ({ plane }) => plane)].flatMap(([number, rows]) => {
      const planes = calendar.series((period) => rows.findLast(({ band }) => band === bandIn(period)));
      const difference = lessControls(target, controls, planes);
      const max = planes.map((plane) => plane?.constant ?? 0);
      const limit = bounded(
        difference,
        calendar.series(() => -Infinity),
        max,
      );
      if (difference.unknownFactors.length > 0 && difference.holds.includes(true)) {
        if (limit.max.some(Number.isFinite))
          report.approximated(
            rows[0].origin,
            "The plane names renewables that the deck lacks, and is as loose as if they gave nothing.",
          );
        else report.skipped(rows[0].origin, "The plane rises with renewables that the deck lacks.");
      }
      return [
        {
          source: `LPP ${head.constraint}.${number}`,
          ...limit,
          penalty: penalties.perMwh,
        },
      ];
    });
  });
}

/** The limited sum less slope · control, with each period's plane. */
function lessControls(target: Sum, controls: Sum[], planes: (Plane | undefined)[]): Sum {
  const holds = planes.map(
    (plane, period) => plane !== undefined && [target, ...controls].every((each) => each.holds[period]),
  );
  const result: Sum = {
    holds,
    terms: [...target.terms],
    constant: [...target.constant],
    unknownFactors: [...target.unknownFactors],
  };
  // Where the limit does not hold any slope will do, and that of a period in which it holds keeps the series short.
  const usual = planes[holds.indexOf(true)];
  controls.forEach((control, index) => {
    const key = `slope${index + 1}` as "slope1";
    const factors = planes.map((plane, period) => -((holds[period] ? plane : usual)?.[key] ?? 0));
    result.terms.push(...control.terms.map((term) => scaled(term, factors)));
    factors.forEach((factor, period) => (result.constant[period] += factor * control.constant[period]));
    for (const factor of new Set(factors.filter(Boolean)))
      result.unknownFactors.push(...new Set(control.unknownFactors.map((each) => each * factor)));
  });
  return result;
}
