import type { Case, Limit } from "../../model/case.ts";
import { TOLERANCE } from "../../model/physics.ts";
import type { Schedule } from "../../model/schedule.ts";
import { at } from "../../model/series.ts";
import { counted, grouped } from "../../model/wording.ts";
import { refuse } from "../refusal.ts";
import { Reading } from "./reading.ts";
import { type Source, sourcesIn } from "./sources.ts";

/** An interchange at its limit, between two prices. */
export interface FullLink {
  from: string;
  to: string;
  mw: number;
  /** The price where it arrives, less that where it leaves. */
  priceDifference: number;
}

/** What sets the marginal cost of some subsystems in a period. */
export interface PriceExplanation {
  /** They are linked, and share one price. */
  subsystems: string[];
  marginalCost: number;
  /** The sources whose next MWh costs that price, the clearest first. */
  setters: Source[];
  /** The cheapest source that costs more. */
  next?: Source;
  links: FullLink[];
  /** The names of the limits with a price that bear on these subsystems: those on links, on the first setter, and the rest. */
  limits: string[];
  message: string;
}

/** The LP prices hydro output on straight pieces, whose slopes differ from the exact curve's by about this share. */
const SAME_COST_SHARE = { HYDRO: 0.02, other: 0.002 };
const SAME_PRICE = 0.005;

function priceAreas(reading: Reading, t: number): string[][] {
  const { subsystems, interchanges = [] } = reading.source;
  const areaOf = new Map(subsystems.map(({ name }) => [name, name]));
  for (const { from, to, maxMw } of interchanges) {
    if (at(maxMw, t) <= 0 || Math.abs(reading.price(from, t) - reading.price(to, t)) > SAME_PRICE) continue;
    const [kept, joined] = [areaOf.get(from)!, areaOf.get(to)];
    for (const [name, area] of areaOf) if (area === joined) areaOf.set(name, kept);
  }
  return [...new Set(areaOf.values())].map((area) =>
    [...areaOf.keys()].filter((name) => areaOf.get(name) === area),
  );
}

function setterOrder(price: number): (a: Source, b: Source) => number {
  // A storage matches by definition, and a source under a limit partly so.
  const doubt = ({ kind, limitCost }: Source): number => (kind === "STORAGE" ? 2 : Number(limitCost !== 0));
  const miss = ({ costPerMwh }: Source): number => Math.round(Math.abs(costPerMwh - price) / SAME_PRICE);
  // Shed load or curtailed wind is the news, whatever else then costs the same.
  const isUsual = ({ kind }: Source): number => Number(kind !== "DEFICIT" && kind !== "RENEWABLE");
  return (a, b) => doubt(a) - doubt(b) || miss(a) - miss(b) || isUsual(a) - isUsual(b) || b.roomMw - a.roomMw;
}

function describeSetter(reading: Reading, source: Source): string {
  const { kind, name, costPerMwh, limitCost, netWaterValue = 0, mwhPerHm3 = 0 } = source;
  const cost = reading.money(costPerMwh, "MWh");
  const water = `${reading.money(netWaterValue, "hm³")} over ${grouped(mwhPerHm3, 2)} MWh/hm³`;
  const text = {
    THERMAL: `The next MWh comes from the thermal unit ${name}, at ${cost}`,
    HYDRO:
      Math.round(netWaterValue) === 0
        ? `${name} has water to spare, so the next MWh costs ${cost}`
        : `The next MWh comes from the water of ${name}, at ${cost} (${water})`,
    RENEWABLE: `${name} is being curtailed, so the next MWh costs ${cost}`,
    CONTRACT: `The next MWh comes from the contract ${name}, at ${cost}`,
    PUMP: `The next MWh comes from pumping less at ${name}, at ${cost} (${water})`,
    STORAGE: `The next MWh comes from the storage ${name}, which carries the price of another period`,
    DEFICIT: `The next MWh is not served: it is shed in ${name}, at ${cost}`,
  }[kind];
  return `${text}${Math.abs(limitCost) > SAME_PRICE ? `, of which limits make ${reading.money(limitCost, "MWh")}` : ""}.`;
}

function describe(reading: Reading, { setters, links, limits }: Omit<PriceExplanation, "message">): string {
  const cause = setters[0]
    ? describeSetter(reading, setters[0])
    : "No source here costs just this price: it takes a change in several places or periods, " +
      `as ${limits.length > 0 ? "a limit, " : ""}a ramp, a reserve or a river demands.`;
  return [
    cause,
    setters.length > 1 && `${counted(setters.length - 1, "other source")} would cost the same.`,
    links.length > 0 && `At the limit: ${links.map(({ from, to }) => `${from} → ${to}`).join(", ")}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** One explanation for each group of subsystems that share a price in a period, counted from 1. */
export function explainPrices(source: Case, schedule: Schedule, period: number): PriceExplanation[] {
  const { periods } = source.horizon;
  if (!Number.isInteger(period) || period < 1 || period > periods)
    refuse(`period is 1 to ${periods}, not ${period}.`);
  const t = period - 1;
  const reading = new Reading(source, schedule);
  const sources = sourcesIn(reading, t);
  const fullLinks = (source.interchanges ?? []).flatMap((link): FullLink[] => {
    const { from, to, mw } = reading.entry("interchanges", link);
    const priceDifference = reading.price(to, t) - reading.price(from, t);
    const isFull = mw[t] >= at(link.maxMw, t) - TOLERANCE && priceDifference > SAME_PRICE;
    return isFull ? [{ from, to, mw: mw[t], priceDifference }] : [];
  });
  const priced = reading.limits
    .filter(({ periods }) => periods[t].status === "BINDING" || periods[t].status === "BROKEN")
    .sort((a, b) => b.periods[t].price - a.periods[t].price)
    .map(({ limit }) => ({ limit, touches: reading.subsystemsOf(limit) }));

  return priceAreas(reading, t).map((subsystems) => {
    const marginalCost = reading.price(subsystems[0], t);
    const matches = ({ kind, costPerMwh }: Source): boolean =>
      Math.abs(costPerMwh - marginalCost) <=
      SAME_PRICE + Math.abs(marginalCost) * SAME_COST_SHARE[kind === "HYDRO" ? kind : "other"];
    const here = sources.filter(({ subsystem }) => subsystems.includes(subsystem));
    const dearer = here.filter((each) => !matches(each) && each.costPerMwh > marginalCost);
    const setters = here.filter(matches).sort(setterOrder(marginalCost));
    const remoteness = ({ terms }: Limit): number => {
      if (terms.some(({ quantity }) => quantity === "INTERCHANGE_MW")) return 0;
      return terms.some(({ name }) => name === setters[0]?.name) ? 1 : 2;
    };
    const found = {
      subsystems,
      marginalCost,
      setters,
      next: dearer.sort((a, b) => a.costPerMwh - b.costPerMwh).at(0),
      links: fullLinks.filter(({ from, to }) => subsystems.includes(from) || subsystems.includes(to)),
      limits: priced
        .filter(({ touches }) => subsystems.some((name) => touches.has(name)))
        .map(({ limit }) => limit)
        .sort((a, b) => remoteness(a) - remoteness(b))
        .map(({ name }) => name),
    };
    return { ...found, message: describe(reading, found) };
  });
}
