import type { Case, Limit } from "../../../../model/case.ts";
import { LIMITS } from "../../../../model/limits.ts";
import { hoursOf } from "../../../../model/periods.ts";
import type { Quantity } from "../../../../model/quantities.ts";
import { at, expand } from "../../../../model/series.ts";
import { groupBy } from "../../../../model/group-by.ts";
import { compact, sum, tidy } from "../numbers.ts";
import type { DraftLimit, DraftTerm } from "./draft.ts";
import { type Range, Ranges } from "./ranges.ts";

/** A bound this near the end of a quantity's range cuts nothing off. */
const NO_CUT = 1e-6;

const NAMED_TERMS = 2;

const WORDS: Partial<Record<Quantity, string>> = {
  HYDRO_MW: "output",
  TURBINED_M3S: "turbined flow",
  SPILL_M3S: "spill",
  OUTFLOW_M3S: "outflow",
  VOLUME_HM3: "volume",
  THERMAL_MW: "output",
  CHANNEL_M3S: "flow",
};

type Bounded = DraftLimit & Required<Pick<DraftLimit, "min" | "max">>;

/** The case's limits: those on the same quantities merged, and bounds that can never bind left out. */
export function finishLimits(drafts: DraftLimit[], scenario: Case): Limit[] {
  const hours = hoursOf(scenario.horizon);
  const ranges = new Ranges(scenario);
  const all = drafts.map((draft) => normalised(draft, hours.length)).filter(({ terms }) => terms.length > 0);
  const termsKey = ({ terms }: DraftLimit): string => JSON.stringify(terms);

  const byPeriod = all
    .filter(({ on }) => on !== "TOTAL")
    .map((draft) => pruned(draft, reachOf(draft, ranges, hours)));
  const alike = groupBy(byPeriod.filter(binds), (draft) =>
    [termsKey(draft), draft.on, draft.initial, !draft.penalty].join(),
  );
  const merged = [...alike.values()].map(mergedLimit);
  const limits = merged.flatMap(uncrossed).map((draft) => periodLimit(draft, reachOf(draft, ranges, hours)));

  for (const draft of all.filter(({ on }) => on === "TOTAL")) {
    // A mean cannot leave the bounds that hold in every period.
    const reach = reachOf(draft, ranges, hours);
    for (const { min, max } of merged.filter((other) => !other.on && termsKey(other) === termsKey(draft)))
      reach.forEach(
        ([least, most], period) =>
          (reach[period] = [Math.max(least, min[period]), Math.min(most, max[period])]),
      );
    if (binds(pruned(draft, reach))) limits.push(totalLimit(draft, hours));
  }
  return withUniqueNames(limits);
}

/** Both bounds given, no idle terms, and a lone term's constant coefficient divided out. */
function normalised(draft: DraftLimit, periods: number): Bounded {
  const terms = draft.terms
    .map((term) => ({ ...term, coefficient: compact(expand(term.coefficient, periods)) }))
    .filter(({ coefficient }) => coefficient !== 0);
  const [min, max] = [expand(draft.min, periods, -Infinity), expand(draft.max, periods, Infinity)];
  const factor = terms.length === 1 ? terms[0].coefficient : 1;
  if (Array.isArray(factor) || factor === 1) return { ...draft, terms, min, max };
  const [low, high] = (factor > 0 ? [min, max] : [max, min]).map((bounds) =>
    bounds.map((bound) => bound / factor),
  );
  return {
    ...draft,
    terms: [{ ...terms[0], coefficient: 1 }],
    min: low,
    max: high,
    initial: draft.initial && draft.initial / factor,
    penalty: draft.penalty && draft.penalty * Math.abs(factor),
  };
}

/** By period, the range of the figure that a limit bounds. */
function reachOf({ terms, on, initial }: DraftLimit, ranges: Ranges, hours: number[]): Range[] {
  const values = hours.map((_, period) => ranges.ofSum(terms, period));
  if (on !== "CHANGE") return values;
  return values.map(([min, max], period) => {
    const before = period > 0 ? values[period - 1] : [initial ?? min, initial ?? max];
    return [(min - before[1]) / hours[period], (max - before[0]) / hours[period]];
  });
}

/** A side that binds in some period stays whole, so that the limit reads as the deck has it. */
function pruned(draft: Bounded, reach: Range[]): Bounded {
  const { min, max } = draft;
  return {
    ...draft,
    min: min.some((bound, period) => bound > reach[period][0] + NO_CUT) ? min : min.map(() => -Infinity),
    max: max.some((bound, period) => bound < reach[period][1] - NO_CUT) ? max : max.map(() => Infinity),
  };
}

function binds({ min, max }: Bounded): boolean {
  return min.some(Number.isFinite) || max.some(Number.isFinite);
}

function mergedLimit(drafts: Bounded[]): Bounded {
  const [first] = drafts;
  const sources = groupBy(new Set(drafts.map(({ source }) => source)), (source) => source.split(" ")[0]);
  return {
    ...first,
    // "RE 21, 25" and not "RE 21, RE 25".
    source: [...sources]
      .map(([record, each]) => record + each.map((source) => source.slice(record.length)).join())
      .join(", "),
    min: first.min.map((_, period) => Math.max(...drafts.map(({ min }) => min[period]))),
    max: first.max.map((_, period) => Math.min(...drafts.map(({ max }) => max[period]))),
    penalty: first.penalty && Math.max(...drafts.map(({ penalty }) => penalty!)),
  };
}

/** A deck may ask for more than it allows. One limit cannot say that, and two can. */
function uncrossed(draft: Bounded): Bounded[] {
  if (draft.min.every((bound, period) => tidy(bound) <= tidy(draft.max[period]))) return [draft];
  return [
    { ...draft, max: draft.max.map(() => Infinity) },
    { ...draft, min: draft.min.map(() => -Infinity) },
  ];
}

function spanOf({ min, max }: Bounded): { first: number; last: number } {
  const holds = (_: number, period: number): boolean =>
    Number.isFinite(min[period]) || Number.isFinite(max[period]);
  return { first: min.findIndex(holds), last: min.findLastIndex(holds) };
}

/** Such as "FURNAS [6] outflow", or "NE>FC - FC>NE". A deck gives its constraints only numbers. */
function subjectOf(terms: DraftTerm[]): string {
  const shown = terms
    .slice(0, NAMED_TERMS)
    .map(({ name, coefficient }) => `${at(coefficient, 0) < 0 ? "-" : "+"} ${name}`);
  const [{ quantity }] = terms;
  const word = terms.every((term) => term.quantity === quantity) ? WORDS[quantity] : undefined;
  const ending = terms.length > NAMED_TERMS ? `and ${terms.length - NAMED_TERMS} more` : word;
  return [...shown, ...(ending ? [ending] : [])].join(" ").replace(/^\+ /, "");
}

function outline(draft: Bounded, bounds: Pick<Limit, "min" | "max">): Limit {
  const { terms, source, on, initial, penalty } = draft;
  const { first, last } = spanOf(draft);
  const suffix = on === "CHANGE" ? " change" : on === "TOTAL" ? " mean" : "";
  const name = `${draft.subject ?? subjectOf(terms)}${suffix} (${source})`;
  return {
    name: name.slice(0, LIMITS.nameLength - 10),
    terms: terms.map(({ coefficient, ...term }) => (coefficient === 1 ? term : { ...term, coefficient })),
    ...bounds,
    ...(on && { on }),
    ...(first > 0 && { firstPeriod: first + 1 }),
    ...(last < draft.min.length - 1 && { lastPeriod: last + 1 }),
    ...(on === "CHANGE" && first === 0 && initial !== undefined && { initial: tidy(initial) }),
    ...(penalty !== undefined && { penalty: tidy(penalty) }),
  };
}

/** A series cannot hold an open bound, so where a side is open it stands at the end of the range. */
function periodLimit(draft: Bounded, reach: Range[]): Limit {
  const { first, last } = spanOf(draft);
  const filled = (bounds: number[], openAt: (period: number) => number): Limit["min"] =>
    compact(
      bounds.map((_, period) => {
        const within = Math.min(last, Math.max(first, period));
        return Number.isFinite(bounds[within]) ? bounds[within] : openAt(within);
      }),
    );
  const { min, max } = draft;
  const [least, most] = [Math.min(...reach.flat()), Math.max(...reach.flat())];
  return outline(draft, {
    ...(min.some(Number.isFinite) && {
      min: filled(min, (period) => Math.min(max[period], least)),
    }),
    ...(max.some(Number.isFinite) && {
      max: filled(max, (period) => Math.max(min[period], most)),
    }),
  });
}

function totalLimit(draft: Bounded, hours: number[]): Limit {
  const { first, last } = spanOf(draft);
  const [min, max] = [draft.min, draft.max].map((bounds) =>
    sum(bounds.map((bound, period) => bound * hours[period]).slice(first, last + 1)),
  );
  return outline(draft, {
    ...(Number.isFinite(min) && { min: tidy(min) }),
    ...(Number.isFinite(max) && { max: tidy(max) }),
  });
}

function withUniqueNames(limits: Limit[]): Limit[] {
  const seen = new Map<string, number>();
  return limits.map((limit) => {
    const count = (seen.get(limit.name) ?? 0) + 1;
    seen.set(limit.name, count);
    return count === 1 ? limit : { ...limit, name: `${limit.name} #${count}` };
  });
}
