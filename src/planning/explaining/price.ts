import type { Case, Limit } from "../../model/case.ts";
import { TOLERANCE } from "../../model/physics.ts";
import type { Quantity } from "../../model/quantities.ts";
import type { Schedule } from "../../model/schedule.ts";
import { at } from "../../model/series.ts";
import { counted, grouped } from "../../model/wording.ts";
import { refuse } from "../refusal.ts";
import {
  type Congestion,
  congestionIn,
  type FullLink,
  joinedSubsystems,
  linksAtBounds,
} from "./congestion.ts";
import { Reading } from "./reading.ts";
import { type Source, sourcesIn } from "./sources.ts";

/** What sets the marginal cost of some subsystems in a period. */
export interface PriceExplanation {
  /** They are linked, and share one price. */
  subsystems: string[];
  marginalCost: number;
  /** The sources whose next MWh costs that price or, on a grid, the price at their own bus; the clearest first. */
  setters: Source[];
  /** The cheapest source that costs more. */
  next?: Source;
  links: FullLink[];
  /** On a grid, where the price is the mean of the buses', by load. */
  congestion?: Congestion;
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
  const joins = reading.grid
    ? joinedSubsystems(reading.grid, t)
    : interchanges.filter(({ maxMw }) => at(maxMw, t) > 0);
  for (const { from, to } of joins) {
    if (Math.abs(reading.price(from, t) - reading.price(to, t)) > SAME_PRICE) continue;
    const [kept, joined] = [areaOf.get(from)!, areaOf.get(to)];
    for (const [name, area] of areaOf) if (area === joined) areaOf.set(name, kept);
  }
  return [...new Set(areaOf.values())].map((area) =>
    [...areaOf.keys()].filter((name) => areaOf.get(name) === area),
  );
}

function setterOrder(price: number, spreads: boolean): (a: Source, b: Source) => number {
  // A storage matches by definition, and a source under a limit partly so.
  const doubt = ({ kind, limitCost }: Source): number => (kind === "STORAGE" ? 2 : Number(limitCost !== 0));
  const miss = ({ costPerMwh }: Source): number => Math.round(Math.abs(costPerMwh - price) / SAME_PRICE);
  // Shed load or curtailed wind is the news, whatever else then costs the same.
  const isUsual = ({ kind }: Source): number => Number(kind !== "DEFICIT" && kind !== "RENEWABLE");
  const sheds = ({ kind, mw }: Source): number => Number(kind === "DEFICIT" && mw > TOLERANCE);
  // Where bus prices differ no source costs their mean. A bus that sheds is then the news, and next the largest source.
  return spreads
    ? (a, b) => sheds(b) - sheds(a) || doubt(a) - doubt(b) || b.roomMw - a.roomMw
    : (a, b) => doubt(a) - doubt(b) || miss(a) - miss(b) || isUsual(a) - isUsual(b) || b.roomMw - a.roomMw;
}

function describeSetter(reading: Reading, source: Source, isLocal: boolean): string {
  const there = isLocal ? ` at ${source.bus}` : "";
  const { kind, name, costPerMwh, limitCost, netWaterValue = 0, mwhPerHm3 = 0 } = source;
  const cost = reading.money(costPerMwh, "MWh");
  const water = `${reading.money(netWaterValue, "hm³")} over ${grouped(mwhPerHm3, 2)} MWh/hm³`;
  const text = {
    THERMAL: `The next MWh${there} comes from the thermal unit ${name}, at ${cost}`,
    HYDRO:
      Math.round(netWaterValue) === 0
        ? `${name} has water to spare, so the next MWh${there} costs ${cost}`
        : `The next MWh${there} comes from the water of ${name}, at ${cost} (${water})`,
    RENEWABLE: `${name} is being curtailed, so the next MWh${there} costs ${cost}`,
    CONTRACT: `The next MWh${there} comes from the contract ${name}, at ${cost}`,
    PUMP: `The next MWh${there} comes from pumping less at ${name}, at ${cost} (${water})`,
    STORAGE: `The next MWh${there} comes from the storage ${name}, which carries the price of another period`,
    DEFICIT: `The next MWh${there} is not served: it is shed in ${name}, at ${cost}`,
  }[kind];
  return `${text}${Math.abs(limitCost) > SAME_PRICE ? `, of which limits make ${reading.money(limitCost, "MWh")}` : ""}.`;
}

/** The others are counted. */
const LINES_NAMED = 3;

const isSpread = (congestion: Congestion | undefined): congestion is Congestion =>
  congestion !== undefined && congestion.maxPrice - congestion.minPrice > SAME_PRICE;

function describeCongestion(reading: Reading, congestion: Congestion): string[] {
  const { energyPrice, congestionPrice, cheapestBus, minPrice, dearestBus, maxPrice, lines } = congestion;
  const perMwh = (price: number): string => reading.money(price, "MWh");
  const named = lines
    .slice(0, LINES_NAMED)
    .map(({ name, share }) =>
      Math.abs(share) > SAME_PRICE ? `${name} (${share > 0 ? "+" : ""}${grouped(share, 2)})` : name,
    );
  const others =
    lines.length > named.length ? ` and ${counted(lines.length - named.length, "other line")}` : "";
  const effect =
    Math.abs(congestionPrice) > SAME_PRICE
      ? `${congestionPrice > 0 ? "adds" : "takes"} ${perMwh(Math.abs(congestionPrice))} ${congestionPrice > 0 ? "to" : "off"} an energy price of ${perMwh(energyPrice)}`
      : "leaves the mean at the energy price";
  return [
    ...(isSpread(congestion)
      ? [
          `This is a mean of bus prices, from ${perMwh(minPrice)} at ${cheapestBus} to ${perMwh(maxPrice)} at ${dearestBus}.`,
        ]
      : []),
    ...(lines.length > 0 ? [`Congestion on ${named.join(", ")}${others} ${effect}.`] : []),
  ];
}

function describe(
  reading: Reading,
  { setters, links, limits, congestion }: Omit<PriceExplanation, "message">,
): string {
  const [setter] = setters;
  const spreads = isSpread(congestion);
  const cause = setter
    ? describeSetter(reading, setter, spreads)
    : "No source here costs just this price: it takes a change in several places or periods, " +
      `as ${congestion?.lines[0] ? "a full line, " : ""}${limits.length > 0 ? "a limit, " : ""}a ramp, a reserve or a river demands.`;
  return [
    ...(congestion ? describeCongestion(reading, congestion) : []),
    cause,
    setters.length > 1 &&
      `${counted(setters.length - 1, "other source")} would cost ${spreads ? `just the price at ${setters.length > 2 ? "their own buses" : "its own bus"}` : "the same"}.`,
    links.length > 0 &&
      `At the limit: ${links.map(({ name, from, to }) => name ?? `${from} → ${to}`).join(", ")}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

function fullLinksIn(reading: Reading, t: number): FullLink[] {
  const atBounds = reading.pricedGrid
    ? linksAtBounds(reading.pricedGrid, t)
    : (reading.source.interchanges ?? []).flatMap((link) => {
        const { from, to, mw } = reading.entry("interchanges", link);
        const priceDifference = reading.price(to, t) - reading.price(from, t);
        return mw[t] >= at(link.maxMw, t) - TOLERANCE ? { from, to, mw: mw[t], priceDifference } : [];
      });
  return atBounds.filter(({ priceDifference }) => priceDifference > SAME_PRICE);
}

/** Each source is judged against the price at its own bus or, with no grid, against that of the subsystems. */
function rankSources(
  sources: Source[],
  marginalCost: number,
  spreads: boolean,
): Pick<PriceExplanation, "setters" | "next"> {
  const overPrice = ({ costPerMwh, busPrice = marginalCost }: Source): number => costPerMwh - busPrice;
  const matches = (source: Source): boolean =>
    Math.abs(overPrice(source)) <=
    SAME_PRICE +
      Math.abs(source.busPrice ?? marginalCost) *
        SAME_COST_SHARE[source.kind === "HYDRO" ? "HYDRO" : "other"];
  const dearer = sources.filter((each) => !matches(each) && overPrice(each) > 0);
  return {
    setters: sources.filter(matches).sort(setterOrder(marginalCost, spreads)),
    next: dearer.sort((a, b) => overPrice(a) - overPrice(b)).at(0),
  };
}

const TRANSFERS: Quantity[] = ["INTERCHANGE_MW", "LINE_MW", "LINK_MW"];

/** One explanation for each group of subsystems that share a price in a period, counted from 1. */
export function explainPrices(source: Case, schedule: Schedule, period: number): PriceExplanation[] {
  const { periods } = source.horizon;
  if (!Number.isInteger(period) || period < 1 || period > periods)
    refuse(`period is 1 to ${periods}, not ${period}.`);
  const t = period - 1;
  const reading = new Reading(source, schedule);
  const { pricedGrid } = reading;
  const sources = sourcesIn(reading, t);
  const fullLinks = fullLinksIn(reading, t);
  const priced = reading.limits
    .filter(({ periods }) => periods[t].status === "BINDING" || periods[t].status === "BROKEN")
    .sort((a, b) => b.periods[t].price - a.periods[t].price)
    .map(({ limit }) => ({ limit, touches: reading.subsystemsOf(limit) }));

  return priceAreas(reading, t).map((subsystems) => {
    const marginalCost = reading.price(subsystems[0], t);
    const holds = (place: string): boolean => subsystems.includes(pricedGrid?.subsystemOf(place) ?? place);
    const here = sources.filter(({ bus, subsystem }) => holds(bus ?? subsystem));
    const congestion = pricedGrid && congestionIn(pricedGrid, subsystems, marginalCost, t);
    const { setters, next } = rankSources(here, marginalCost, isSpread(congestion));
    const remoteness = ({ terms }: Limit): number => {
      if (terms.some(({ quantity }) => TRANSFERS.includes(quantity))) return 0;
      return terms.some(({ name }) => name === setters[0]?.name) ? 1 : 2;
    };
    const found = {
      subsystems,
      marginalCost,
      setters,
      next,
      links: fullLinks.filter(({ from, to }) => holds(from) || holds(to)),
      ...(congestion && { congestion }),
      limits: priced
        .filter(({ touches }) => subsystems.some((name) => touches.has(name)))
        .map(({ limit }) => limit)
        .sort((a, b) => remoteness(a) - remoteness(b))
        .map(({ name }) => name),
    };
    return { ...found, message: describe(reading, found) };
  });
}
