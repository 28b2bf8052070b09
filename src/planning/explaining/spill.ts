import type { Case, Reservoir, UnitGroup } from "../../model/case.ts";
import { TOLERANCE, topMw } from "../../model/physics.ts";
import type { Schedule } from "../../model/schedule.ts";
import { at } from "../../model/series.ts";
import { grouped } from "../../model/wording.ts";
import { findNamed } from "../refusal.ts";
import { Reading } from "./reading.ts";

export const RELEASE_CAUSES = {
  MIN_OUTFLOW: "The reservoir's minimum outflow needs it.",
  LIMIT: "Keeping it would break a limit.",
  FULL: "The reservoir is full.",
  FULL_LATER: "The reservoir is full later, so water that is kept now would spill then.",
  WORTH_MORE_DOWNSTREAM: "It is worth at least as much downstream.",
  WORTHLESS: "The future cost gives it no value.",
  NO_RULE: "No rule needs it: the loss is within the gap, or it serves the head.",
};

export const BYPASS_CAUSES = {
  NO_UNITS: "The reservoir has no unit in service.",
  AT_CAPACITY: "The units are at their largest flow or output.",
  LIMIT: "More output would break a limit.",
  PLANT_RESERVE: "The plant must keep its reserve.",
  NO_DEMAND: "More power is worth nothing.",
  UNIT_RANGES: "One more unit does not fit its zones, or does not repay its start.",
};

/** Why a reservoir spills in one period: why the water goes, and why it is not turbined. */
export interface SpillExplanation {
  period: number;
  spillM3s: number;
  turbinedM3s: number;
  waterValue: number;
  /** What the water is worth where it arrives. */
  downstreamValue: number;
  release: keyof typeof RELEASE_CAUSES;
  bypass: keyof typeof BYPASS_CAUSES;
  /** The names of the limits behind either cause. */
  limits: string[];
  message: string;
}

interface Cause<Kind> {
  kind: Kind;
  text: string;
  limit?: string;
}

/** Less is rounding, and not worth an operator's question. */
const LEAST_SPILL_M3S = 0.05;
/** A plant within this share of a capacity is at it: the units' largest output moves with the head. */
const NEAR_CAPACITY = 0.995;
/** Money for a MWh or a hm³ that is as good as none. */
const NO_VALUE = 0.005;

type Period = Omit<SpillExplanation, "release" | "bypass" | "limits" | "message">;

function whyReleased(
  reading: Reading,
  reservoir: Reservoir,
  now: Period,
): Cause<SpillExplanation["release"]> {
  const { spillM3s, turbinedM3s, waterValue, downstreamValue } = now;
  const t = now.period - 1;
  const { volumeHm3 } = reading.entry("reservoirs", reservoir);
  const minM3s = at(reservoir.minOutflowM3s, t);
  if (spillM3s + turbinedM3s <= minM3s + LEAST_SPILL_M3S)
    return { kind: "MIN_OUTFLOW", text: `It must let ${grouped(minM3s, 1)} m³/s go.` };
  const limit = reading.opposing(
    reservoir.name,
    { SPILL_M3S: -LEAST_SPILL_M3S, OUTFLOW_M3S: -LEAST_SPILL_M3S },
    t,
  )?.name;
  if (limit) return { kind: "LIMIT", limit, text: `Less spill would break the limit ${limit}.` };
  for (let later = t; later < volumeHm3.length; later++) {
    const when = later === t ? "" : ` in period ${later + 1}`;
    if (volumeHm3[later] >= at(reservoir.maxVolumeHm3, later) - TOLERANCE)
      return {
        kind: later === t ? "FULL" : "FULL_LATER",
        text: `It is full${when}, at ${grouped(volumeHm3[later], 1)} hm³.`,
      };
    const limit = reading.opposing(reservoir.name, { VOLUME_HM3: 3 * TOLERANCE }, later)?.name;
    if (limit) return { kind: "LIMIT", limit, text: `More water${when} would break the limit ${limit}.` };
  }
  const [here, there] = [waterValue, downstreamValue].map((value) => reading.money(value, "hm³"));
  if (downstreamValue > NO_VALUE && downstreamValue >= waterValue * NEAR_CAPACITY)
    return {
      kind: "WORTH_MORE_DOWNSTREAM",
      text: `Its water is worth ${there} downstream, and ${here} here.`,
    };
  if (waterValue <= NO_VALUE)
    return { kind: "WORTHLESS", text: "Its water is worth nothing to the future cost." };
  return {
    kind: "NO_RULE",
    text: `No rule needs the spill, though water is worth ${here} here and ${there} downstream.`,
  };
}

function whyNotTurbined(
  reading: Reading,
  reservoir: Reservoir,
  { period, turbinedM3s }: Period,
): Cause<SpillExplanation["bypass"]> {
  const t = period - 1;
  const { name, plant } = reservoir;
  const inService = (of: (group: UnitGroup) => number): number =>
    (plant?.unitGroups ?? []).reduce(
      (sum, group) => sum + at(group.availableCount, t, group.count) * of(group),
      0,
    );
  const [maxM3s, maxMw] = [inService(({ maxFlowM3s }) => maxFlowM3s), inService(topMw)];
  if (!plant || maxM3s === 0) return { kind: "NO_UNITS", text: "It has no unit in service." };
  const units = reading.entry("reservoirs", reservoir).unitGroups.flatMap((group) => group.units);
  const mw = units.reduce((sum, unit) => sum + unit.mw[t], 0);
  if (turbinedM3s >= maxM3s * NEAR_CAPACITY || mw >= maxMw * NEAR_CAPACITY)
    return {
      kind: "AT_CAPACITY",
      text: `Its units take all they can: ${grouped(turbinedM3s)} m³/s, for ${grouped(mw)} MW.`,
    };
  const more = { HYDRO_MW: 1, HYDRO_RESERVE_MW: -1, TURBINED_M3S: 1, SPILL_M3S: -1 };
  const limit = reading.opposing(name, more, t)?.name;
  if (limit) return { kind: "LIMIT", limit, text: `Turbining it would break the limit ${limit}.` };
  const reserveMw = at(plant.reserveMw, t);
  if (mw >= (maxMw - reserveMw) * NEAR_CAPACITY)
    return { kind: "PLANT_RESERVE", text: `Its units must keep ${grouped(reserveMw, 1)} MW in reserve.` };
  const price = reading.priceFor("HYDRO_MW", { name, subsystem: plant.subsystem }, t);
  if (price <= NO_VALUE)
    return {
      kind: "NO_DEMAND",
      text: `More power ${reading.pricedGrid ? "at its place in the grid" : `in ${plant.subsystem}`} is worth ${reading.money(price, "MWh")}.`,
    };
  return {
    kind: "UNIT_RANGES",
    text: "One more unit would not fit its zones, or would not repay its start.",
  };
}

/** One explanation for each period in which the reservoir spills. */
export function explainSpill(source: Case, schedule: Schedule, name: string): SpillExplanation[] {
  const reservoir = findNamed(source.reservoirs, name, "reservoir");
  const reading = new Reading(source, schedule);
  const entry = reading.entry("reservoirs", reservoir);
  const units = entry.unitGroups.flatMap((group) => group.units);
  const downstreamValue = reading.downstreamValue(reservoir);
  return entry.spillM3s.flatMap((spillM3s, t) => {
    if (spillM3s < LEAST_SPILL_M3S) return [];
    const now = {
      period: t + 1,
      spillM3s,
      turbinedM3s: units.reduce((sum, { flowM3s }) => sum + flowM3s[t], 0),
      waterValue: entry.waterValue[t],
      downstreamValue: downstreamValue[t],
    };
    const [release, bypass] = [whyReleased(reading, reservoir, now), whyNotTurbined(reading, reservoir, now)];
    const limits = [...new Set([release.limit ?? [], bypass.limit ?? []].flat())];
    return {
      ...now,
      release: release.kind,
      bypass: bypass.kind,
      limits,
      message:
        release.limit && release.limit === bypass.limit ? release.text : `${release.text} ${bypass.text}`,
    };
  });
}
