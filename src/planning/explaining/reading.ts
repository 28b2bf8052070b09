import type { Case, Horizon, Limit, LimitTerm, Reservoir, ThermalUnit } from "../../model/case.ts";
import { limitChecks } from "../../model/limit-checks.ts";
import { hoursOf } from "../../model/periods.ts";
import { TOLERANCE } from "../../model/physics.ts";
import { type Quantity, QUANTITIES } from "../../model/quantities.ts";
import type { Schedule } from "../../model/schedule.ts";
import { at } from "../../model/series.ts";
import { transitOf } from "../../model/transit.ts";
import { spinningReserveMw } from "../../model/verifier/index.ts";
import { labelOf } from "../../model/verifier/match.ts";
import { grouped, quote } from "../../model/wording.ts";
import { type LimitEntry, type LimitPeriod, limitPeriods } from "../../model/limit-periods.ts";
import { GridReading } from "../grid/reading.ts";
import { refuse } from "../refusal.ts";

type List = Exclude<keyof Schedule, "formatVersion" | "cost" | "lowerBound" | "gap" | "grid">;
export type EntryOf<L extends List> = NonNullable<Schedule[L]>[number];

export interface ReadLimit {
  limit: Limit;
  entry: LimitEntry;
  periods: LimitPeriod[];
}

/** A move of one item: how much each of its quantities changes. */
export type Move = Partial<Record<Quantity, number>>;

function weightOf(terms: LimitTerm[], name: string, move: Move, t: number): number {
  return terms.reduce(
    (sum, term) => sum + (term.name === name ? at(term.coefficient, t, 1) * (move[term.quantity] ?? 0) : 0),
    0,
  );
}

/** A case beside its schedule, indexed for the questions that explanations ask. Periods count from 0. */
export class Reading {
  readonly horizon: Horizon;
  readonly hours: number[];
  readonly limits: ReadLimit[];
  readonly grid?: GridReading;
  /** The grid, if the schedule gives its prices. Without them each item is judged by its subsystem's. */
  readonly pricedGrid?: GridReading;
  private readonly homes: Map<string, string[]>;
  private readonly limitsByItem = new Map<string, Set<ReadLimit>>();
  private readonly entries = new Map<List, Map<string, unknown>>();
  private readonly headroom = new Map<ThermalUnit, number[]>();

  constructor(
    readonly source: Case,
    readonly schedule: Schedule,
  ) {
    this.horizon = source.horizon;
    this.grid = source.grid && new GridReading(source, schedule);
    this.pricedGrid = schedule.grid?.prices && this.grid;
    this.homes = homesOf(source, this.grid);
    this.hours = hoursOf(source.horizon);
    this.limits = (schedule.limits ? (source.limits ?? []) : []).map((limit) => {
      const entry = this.entry("limits", limit);
      return { limit, entry, periods: limitPeriods(limit, entry, source.horizon) };
    });
    for (const read of this.limits)
      for (const { name } of read.limit.terms)
        this.limitsByItem.set(name, (this.limitsByItem.get(name) ?? new Set<ReadLimit>()).add(read));
  }

  entry<L extends List>(list: L, item: Parameters<typeof labelOf>[0]): EntryOf<L> {
    const all = this.entries.get(list) ?? new Map(this.schedule[list]?.map((each) => [labelOf(each), each]));
    this.entries.set(list, all);
    const label = labelOf(item);
    return (
      (all.get(label) as EntryOf<L>) ??
      refuse(`The schedule does not fit the case: its ${list} lack ${quote(label)}.`)
    );
  }

  price(subsystem: string, t: number): number {
    return this.entry("subsystems", { name: subsystem }).marginalCost[t];
  }

  /** The price that an item meets: at its own bus, or else in its subsystem. */
  priceFor(
    quantity: Parameters<GridReading["priceOf"]>[0],
    { name, subsystem }: { name: string; subsystem: string },
    t: number,
  ): number {
    return this.pricedGrid?.priceOf(quantity, name, t) ?? this.price(subsystem, t);
  }

  money(amount: number, per?: string): string {
    return `${grouped(amount, per === "MWh" ? 2 : 0)} ${this.source.currency ?? "$"}${per ? `/${per}` : ""}`;
  }

  /** How far the unit could rise in each period. */
  headroomMw(unit: ThermalUnit): number[] {
    if (!this.headroom.has(unit))
      this.headroom.set(unit, spinningReserveMw(unit, this.entry("thermalUnits", unit), this.horizon));
    return this.headroom.get(unit)!;
  }

  /** By the period in which it is released: what a hm³ is worth where and when it arrives. */
  valueOnArrival(reservoir: string | undefined, travelHours?: number): number[] {
    if (reservoir === undefined) return this.hours.map(() => 0);
    const { waterValue } = this.entry("reservoirs", { name: reservoir });
    const { arrivals, lateShares } = transitOf(this.horizon, travelHours);
    const lateValue = this.source.valueTravellingWater ? waterValue.at(-1)! : 0;
    return arrivals.map((parts, t) =>
      parts.reduce((sum, { period, share }) => sum + share * waterValue[period], lateShares[t] * lateValue),
    );
  }

  downstreamValue({ downstream }: Reservoir): number[] {
    return this.valueOnArrival(downstream?.reservoir, downstream?.travelHours);
  }

  /** What the limits' prices add to the cost of a move that lasts an hour, and whether one holds the item still. */
  charge(name: string, move: Move, t: number): { cost: number; isPinned: boolean } {
    let [cost, isPinned] = [0, false];
    for (const { limit, periods } of this.limitsOn(name, move)) {
      const signed = (period: number): number =>
        periods[period] ? periods[period].side * periods[period].price : 0;
      const price = limit.on === "CHANGE" ? (signed(t) - signed(t + 1)) / this.hours[t] : signed(t);
      cost += weightOf(limit.terms, name, move, t) * price;
      const isOwn = limit.on !== "TOTAL" && limit.terms.every((term) => term.name === name);
      // Under an equality, such as the two ends of a link, it can move only together with another item.
      const { min, max } = periods[t];
      isPinned ||= (limit.on ?? "PERIOD") === "PERIOD" && min !== undefined && min === max;
      isPinned ||= isOwn && (periods[t].status === "BINDING" || (limit.on === "CHANGE" && price !== 0));
    }
    return { cost, isPinned };
  }

  /** The limit that a move in one period would break, or break further, at the highest cost. */
  opposing(name: string, move: Move, t: number): Limit | undefined {
    const opposed = this.limitsOn(name, move).filter(({ limit, entry: { value } }) => {
      const excess = (values: number[]): number =>
        limitChecks(limit, values, this.horizon).reduce((sum, check) => sum + check.excess, 0);
      return (
        excess(value.with(t, value[t] + weightOf(limit.terms, name, move, t))) > excess(value) + TOLERANCE
      );
    });
    const penaltyOf = ({ limit }: ReadLimit): number => limit.penalty ?? Number.MAX_VALUE;
    return opposed.sort((a, b) => penaltyOf(b) - penaltyOf(a)).at(0)?.limit;
  }

  /** The subsystems in which a limit's terms lie. */
  subsystemsOf({ terms }: Limit): Set<string> {
    return new Set(
      terms.flatMap(({ quantity, name }) => this.homes.get(`${QUANTITIES[quantity].list}/${name}`) ?? []),
    );
  }

  private limitsOn(name: string, move: Move): ReadLimit[] {
    return [...(this.limitsByItem.get(name) ?? [])].filter(({ limit }) =>
      limit.terms.some((term) => term.name === name && term.quantity in move),
    );
  }
}

function homesOf(source: Case, grid?: GridReading): Map<string, string[]> {
  const homes = new Map<string, string[]>();
  for (const list of ["thermalUnits", "renewables", "storages", "contracts"] as const)
    for (const { name, subsystem } of source[list] ?? []) homes.set(`${list}/${name}`, [subsystem]);
  for (const { name, plant } of source.reservoirs ?? [])
    if (plant) homes.set(`reservoirs/${name}`, [plant.subsystem]);
  for (const { name, pump } of source.channels ?? [])
    if (pump) homes.set(`channels/${name}`, [pump.subsystem]);
  for (const { from, to } of source.interchanges ?? []) homes.set(`interchanges/${from}>${to}`, [from, to]);
  const limited = new Set(source.limits?.flatMap(({ terms }) => terms.map(({ name }) => name)));
  for (const list of ["lines", "links"] as const)
    for (const { name, from, to } of source.grid?.[list] ?? [])
      if (limited.has(name)) homes.set(`${list}/${name}`, [grid!.subsystemOf(from), grid!.subsystemOf(to)]);
  return homes;
}
