import type { Contract } from "../../../model/case.ts";
import type { GeneralData } from "../files/entdados.ts";
import { groupBy } from "../../../model/group-by.ts";
import { faultIn } from "../records.ts";
import type { DraftLimit, DraftTerm } from "./limits/draft.ts";
import { compact, sum } from "./numbers.ts";
import { type Study, subsystemOf } from "./study.ts";

/** A CI or CE: an amount of power, never negative, that is put in or taken out. */
interface Leg {
  number: number;
  name: string;
  subsystem: string;
  /** 1 puts power in, and -1 takes it out. */
  sign: number;
  minMw: number[];
  maxMw: number[];
  price: number[];
}

export interface Contracts {
  contracts: Contract[];
  limits: DraftLimit[];
  /** By number: what stands for a leg's amount in a constraint. */
  termsOf: Map<number, DraftTerm[]>;
  /** The RE records that are settled here. */
  ties: Set<number>;
}

/**
 * Nearly all contracts are the ends of direct-current links, which RE records hold equal. Each set of equal ones is
 * one amount, and becomes one contract in each subsystem where it does not cancel out.
 */
export function contractsOf(study: Study): Contracts {
  const { deck, calendar, report } = study;
  const legs = legsOf(study);
  const { sets, ties } = tiedSets(study, legs);
  const constrained = new Set(
    deck.general.FE.filter(({ constraint }) => !ties.has(constraint)).map(({ contract }) => contract),
  );
  const result: Contracts = { contracts: [], limits: [], termsOf: new Map(), ties };

  for (const set of sets) {
    const minMw = calendar.series((period) => Math.max(...set.map((leg) => leg.minMw[period])));
    const maxMw = calendar.series((period) => Math.min(...set.map((leg) => leg.maxMw[period])));
    const cost = calendar.series((period) => sum(set.map(({ sign, price }) => sign * price[period])));
    let ends = [...groupBy(set, ({ subsystem }) => subsystem).values()]
      .map((own) => ({ own, scale: sum(own.map(({ sign }) => sign)) }))
      .filter(({ scale }) => scale !== 0);
    // An amount that cancels out everywhere still counts where it has a price, or a constraint names it.
    if (ends.length === 0 && (cost.some(Boolean) || set.some(({ number }) => constrained.has(number))))
      ends = set.map((leg) => ({ own: [leg], scale: leg.sign }));
    if (ends.length === 0 || maxMw.every((mw) => mw === 0)) {
      for (const { number } of set) result.termsOf.set(number, []);
      report.skipped(
        { file: deck.fileNames.DADGER!, record: "CI, CE" },
        "It is shut, or links two buses of one subsystem.",
        set.length,
      );
      continue;
    }
    const terms = ends.map(({ own, scale }, index): DraftTerm => {
      const name = `${own[0].name} [${own.map(({ number }) => number).join(", ")}]`.trim().slice(0, 200);
      const [low, high] = (scale > 0 ? [minMw, maxMw] : [maxMw, minMw]).map((bound) =>
        compact(bound.map((mw) => scale * mw)),
      );
      const price = compact(cost.map((each) => (index === 0 ? each / scale : 0)));
      result.contracts.push({
        name,
        subsystem: own[0].subsystem,
        minMw: low,
        maxMw: high,
        ...(price !== 0 && { price }),
      });
      return { quantity: "CONTRACT_MW", name, coefficient: 1 / scale };
    });
    for (const { number } of set) result.termsOf.set(number, [terms[0]]);
    const zero = calendar.series(() => 0);
    for (const other of terms.slice(1))
      result.limits.push({
        source: "RE",
        subject: `${terms[0].name} to ${other.name}`,
        terms: [terms[0], { ...other, coefficient: -other.coefficient }],
        min: zero,
        max: zero,
      });
  }
  return result;
}

function legsOf(study: Study): Map<number, Leg> {
  const { deck, calendar, report } = study;
  const { CI, CE, SIST } = deck.general;
  function subsystemAt(row: GeneralData["CI"][number]): string {
    const number = deck.busSubsystems.get(row.place);
    if (number !== undefined || SIST.some((each) => each.number === row.place))
      return subsystemOf(study, row, "place", number);
    faultIn(report, row, "place", `${row.place} is neither a subsystem nor a bus of the network with one.`);
    return "";
  }
  const legs = new Map<number, Leg>();
  for (const [number, rows] of groupBy([...CI, ...CE], (row) => row.number)) {
    const other = rows.find(({ origin }) => origin.record !== rows[0].origin.record);
    if (other) faultIn(report, other, "number", `A CI record has number ${number} too.`);
    for (const row of rows.filter(({ minMw = 0, maxMw }) => minMw > maxMw))
      faultIn(report, row, "minMw", `The least amount is above the largest, ${row.maxMw} MW.`);
    legs.set(number, {
      number,
      name: rows[0].name,
      subsystem: subsystemAt(rows[0]),
      sign: rows[0].origin.record === "CI" ? 1 : -1,
      minMw: calendar.meanOf(rows, ({ minMw = 0 }) => minMw),
      maxMw: calendar.meanOf(rows, ({ maxMw }) => maxMw),
      price: calendar.meanOf(rows, ({ price = 0 }) => price),
    });
  }
  return legs;
}

/** Joins the legs that a constraint of the form a − b = 0 holds equal throughout, if their bounds allow it. */
function tiedSets({ deck, calendar }: Study, legs: Map<number, Leg>): { sets: Leg[][]; ties: Set<number> } {
  const { RE, LU, FE, FH, FT, FI, FR, FC } = deck.general;
  const mixed = new Set([...FH, ...FT, ...FI, ...FR, ...FC].map(({ constraint }) => constraint));
  const setOf = new Map([...legs.values()].map((leg) => [leg.number, [leg]]));
  const ties = new Set<number>();
  for (const [number, factors] of groupBy(FE, ({ constraint }) => constraint)) {
    if (
      mixed.has(number) ||
      factors.length !== 2 ||
      factors[0].factor === 0 ||
      factors[0].factor !== -factors[1].factor
    )
      continue;
    const [a, b] = factors.map(({ contract }) => setOf.get(contract));
    const isOwn = ({ constraint }: { constraint: number }): boolean => constraint === number;
    const holdsAlways =
      [RE.filter(isOwn), [factors[0]], [factors[1]]].every((rows) =>
        calendar.inForce<(typeof RE)[number] | (typeof FE)[number]>(rows).every(Boolean),
      ) && calendar.inForce(LU.filter(isOwn)).every((row) => row?.min === 0 && row.max === 0);
    if (!a || !b || !holdsAlways) continue;
    const joined = [...new Set([...a, ...b])].sort((x, y) => x.number - y.number);
    const fits = joined.every(({ minMw }) =>
      joined.every(({ maxMw }) => minMw.every((mw, period) => mw <= maxMw[period])),
    );
    if (!fits) continue;
    for (const leg of joined) setOf.set(leg.number, joined);
    ties.add(number);
  }
  return { sets: [...new Set(setOf.values())], ties };
}
