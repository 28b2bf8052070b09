import type { Interchange } from "../../../../model/case.ts";
import { termNameOf } from "../../../../model/quantities.ts";
import { at } from "../../../../model/series.ts";
import type { Window } from "../../fields.ts";
import { groupBy } from "../../../../model/group-by.ts";
import { type Origin } from "../../records.ts";
import { SLOTS_IN_DAY } from "../calendar.ts";
import type { Contracts } from "../contracts.ts";
import type { Cascade } from "../hydro/cascade.ts";
import { ITAIPU } from "../hydro/itaipu.ts";
import { availableMw, type Machines } from "../hydro/machines.ts";
import type { Pools } from "../renewables.ts";
import { ofStudy, type Study } from "../study.ts";
import type { Thermal } from "../thermal/plants.ts";
import type { DraftLimit, DraftTerm } from "./draft.ts";

/** ONS numbers from here on the constraints whose work the bus network does on day 1. */
const FIRST_CORRIDOR = 700;

/** What the factor records can name. */
export interface Items {
  cascade: Cascade;
  machines: Machines;
  itaipuHalves: Map<number, string>;
  thermal: Thermal;
  pools: Pools;
  contracts: Contracts;
  interchanges: Interchange[];
}

/** The sum that an RE record defines: Σ coefficient · quantity + constant. */
export interface Sum {
  /** By period. */
  holds: boolean[];
  terms: DraftTerm[];
  constant: number[];
  /** The factors of renewables that the deck does not list. Their output is not known, but is never negative. */
  unknownFactors: number[];
}

export interface Constraint extends Sum {
  origin: Origin;
  /** By period, the period whose records hold in it. */
  readAt: number[];
}

interface Factor {
  constraint: number;
  window: Window;
  factor: number;
  origin: Origin;
}

export function constraintsOf(study: Study, items: Items): Map<number, Constraint> {
  const { deck, calendar, report } = study;
  const { RE, FH, FT, FI, FE, FR, FC, DE } = deck.general;
  const constraints = new Map<number, Constraint>();
  for (const [number, rows] of groupBy(RE, ({ constraint }) => constraint)) {
    const inForce = calendar.inForce(rows);
    const startsWithoutNetwork =
      inForce.findIndex(Boolean) === calendar.hasNetwork.indexOf(false) && calendar.hasNetwork[0];
    const isMoved =
      study.options.dayOneCorridors &&
      number >= FIRST_CORRIDOR &&
      startsWithoutNetwork &&
      inForce.some(Boolean);
    if (isMoved) report.approximated(rows[0].origin, "Day 2's corridor limits hold on day 1 too, as asked.");
    const dayLater = (period: number): number =>
      calendar.edges.findLastIndex((edge) => edge <= calendar.edges[period] + SLOTS_IN_DAY);
    const readAt = calendar.series((period) =>
      isMoved && calendar.hasNetwork[period] ? dayLater(period) : period,
    );
    const holds = readAt.map((period) => inForce[period] !== undefined);
    constraints.set(number, {
      origin: rows[0].origin,
      readAt,
      holds,
      terms: [],
      constant: calendar.series(() => 0),
      unknownFactors: [],
    });
  }

  /** Calls `add` for each item of each constraint, with its factor by period. It says whether the item is known. */
  function each<R extends Factor>(
    rows: R[],
    itemOf: (row: R) => unknown,
    add: (sum: Constraint, row: R, factors: number[]) => boolean,
  ): void {
    const opened = ofStudy(study, rows, ({ constraint }) => constraints.has(constraint));
    for (const own of groupBy(opened, (row) => `${row.constraint} ${itemOf(row)}`).values()) {
      const sum = constraints.get(own[0].constraint)!;
      const inForce = calendar.inForce(own);
      // Where the constraint does not hold, any factor will do, and a constant one is shorter.
      const factors = sum.readAt.map((read, period) =>
        sum.holds[period] ? (inForce[read]?.factor ?? 0) : own[0].factor,
      );
      const isKnown = add(sum, own[0], factors);
      ofStudy(study, own, () => isKnown);
    }
  }
  function push(sum: Sum, terms: DraftTerm[] | undefined, factors: number[]): boolean {
    sum.terms.push(...(terms ?? []).map((term) => scaled(term, factors)));
    return terms !== undefined;
  }

  const links = new Set(items.interchanges.map(termNameOf));
  const loads = groupBy(DE, ({ number }) => number);
  each(
    FH,
    ({ plant, group }) => `${plant}.${group}`,
    (sum, row, factors) => push(sum, hydroTerms(study, items, row), factors),
  );
  each(
    FT,
    ({ plant }) => plant,
    (sum, { plant }, factors) =>
      push(
        sum,
        items.thermal.unitsOfPlant
          .get(plant)
          ?.map(({ name }) => ({ quantity: "THERMAL_MW", name, coefficient: 1 })),
        factors,
      ),
  );
  each(FI, termNameOf, (sum, row, factors) =>
    push(
      sum,
      links.has(termNameOf(row))
        ? [{ quantity: "INTERCHANGE_MW", name: termNameOf(row), coefficient: 1 }]
        : undefined,
      factors,
    ),
  );
  each(
    FE,
    ({ contract }) => contract,
    (sum, { contract }, factors) => push(sum, items.contracts.termsOf.get(contract), factors),
  );
  each(
    FR,
    ({ renewable }) => renewable,
    (sum, { renewable }, factors) => {
      const pool = items.pools.poolOf.get(renewable);
      if (!pool) sum.unknownFactors.push(...new Set(factors));
      else if (pool.isFirst)
        push(sum, [{ quantity: "RENEWABLE_MW", name: pool.name, coefficient: 1 }], factors);
      return pool !== undefined;
    },
  );
  each(
    FC,
    ({ load }) => load,
    (sum, { load }, factors) => {
      calendar
        .meanOf(loads.get(load), ({ loadMw }) => loadMw)
        .forEach((mw, period) => (sum.constant[period] += factors[period] * mw));
      return loads.has(load);
    },
  );
  return constraints;
}

function hydroTerms(
  { calendar, report }: Study,
  { cascade, machines, itaipuHalves }: Items,
  { plant, group, origin }: { plant: number; group?: number; origin: Origin },
): DraftTerm[] | undefined {
  const site = cascade.get(plant);
  const groups = site && machines.get(site);
  if (!site || !groups) return site && [];
  const half = plant === ITAIPU && group ? itaipuHalves.get(group) : undefined;
  if (half) return [{ quantity: "INTERCHANGE_MW", name: half, coefficient: 1 }];
  if (!group) return [{ quantity: "HYDRO_MW", name: site.name, coefficient: 1 }];
  report.approximated(origin, "A group of units gives its share, by capacity, of its plant's output.");
  const own = groups.filter(({ number }) => number === group);
  const coefficient = calendar.series(
    (period) => availableMw(own, period) / (availableMw(groups, period) || 1),
  );
  return [{ quantity: "HYDRO_MW", name: site.name, coefficient }];
}

export function scaled(term: DraftTerm, factors: number[]): DraftTerm {
  return { ...term, coefficient: factors.map((factor, period) => factor * at(term.coefficient, period)) };
}

/**
 * The terms and bounds of a limit on a sum. Without its unknown renewables a sum is only known to be smaller, or
 * larger, so only the side that still follows from the deck is kept.
 */
export function bounded(
  { holds, terms, constant, unknownFactors }: Sum,
  min: number[],
  max: number[],
): Required<Pick<DraftLimit, "terms" | "min" | "max">> {
  const side = (bounds: number[], open: number): number[] =>
    bounds.map((bound, period) =>
      holds[period] && unknownFactors.every((factor) => !(factor * open < 0))
        ? bound - constant[period]
        : open,
    );
  const joined = [...groupBy(terms, ({ quantity, name }) => `${quantity} ${name}`).values()].map((same) => ({
    ...same[0],
    coefficient: holds.map((_, period) =>
      same.reduce((total, { coefficient }) => total + at(coefficient, period), 0),
    ),
  }));
  return { terms: joined, min: side(min, -Infinity), max: side(max, Infinity) };
}
