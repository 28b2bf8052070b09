import type { Case, LimitTerm, Plant, ThermalUnit } from "../../model/case.ts";
import { limitSpan } from "../../model/limit-checks.ts";
import { QUANTITIES } from "../../model/quantities.ts";
import { at, expand } from "../../model/series.ts";
import { counted, figure } from "../../model/wording.ts";
import { unitGroupsOf } from "../edits/item-edits.ts";
import { mapSeries } from "../edits/series.ts";
import { findNamed, refuse } from "../refusal.ts";
import { firstOnPeriod } from "../restart.ts";
import {
  describeWindow,
  holds,
  indicesOf,
  nonEmptySpanOf,
  type PeriodWindow,
  type Span,
} from "../windows.ts";

/** Takes something out of service. It names one of a thermal unit, a reservoir, a line and a link. */
export interface Outage {
  /** A unit, or a plant that is the `configurationOf` several. */
  thermalUnit?: string | null;
  /** The thermal unit trips: it stops at once from any state. Otherwise it must stop in time, and loses `mustRun`. */
  forced?: boolean | null;
  reservoir?: string | null;
  /** By default each of the plant's groups. */
  unitGroup?: string | null;
  /** How many of the group's units; by default all. */
  units?: number | null;
  line?: string | null;
  /** A direct-current link. */
  link?: string | null;
  window?: PeriodWindow | null;
}

function reduced(values: number[], span: Span, by: number): number[] {
  return values.map((value, t) => (holds(span, t) ? Math.max(0, value - by) : value));
}

/**
 * An idle item meets no minimum of its own, so the case would be infeasible or all penalty. Gives what it waived.
 * A maximum below 0 is the minimum of a flow the other way.
 */
function waiveMinimums(
  draft: Case,
  isOwn: (term: LimitTerm) => boolean,
  idle: number[],
  bound: "min" | "max" = "min",
): string[] {
  const sign = bound === "min" ? 1 : -1;
  const { periods } = draft.horizon;
  const waived = (draft.limits ?? []).filter((limit) => {
    if ((limit.on ?? "PERIOD") !== "PERIOD" || !limit.terms.every(isOwn)) return false;
    const span = limitSpan(limit, draft.horizon);
    const unmet = new Set(idle.filter((t) => holds(span, t) && sign * at(limit[bound], t) > 0));
    mapSeries(limit, bound, { start: 0, end: periods, periods }, (value, t) => (unmet.has(t) ? 0 : value));
    return unmet.size > 0;
  });
  return waived.length === 0
    ? []
    : [`the ${bound}imum of ${waived.length === 1 ? waived[0].name : counted(waived.length, "limit")}`];
}

function stopUnit(unit: ThermalUnit, span: Span, periods: number, forced: boolean): void {
  if (forced) {
    unit.forcedOutage = expand(unit.forcedOutage, periods).map((out, t) => (holds(span, t) ? 1 : out));
    return;
  }
  unit.available = reduced(expand(unit.available, periods, 1), span, 1);
  delete unit.mustRun;
  // It could not stop in time from most initial outputs, and the case would be infeasible.
  if (span.start === 0 && (unit.initial.on || unit.initial.trajectory))
    unit.initial = { on: false, hours: 0, mw: 0 };
}

/** Stops the unit of that name or else each configuration of that plant. Gives, in words, the duties that this ends. */
function stopThermal(draft: Case, name: string, span: Span, forced: boolean): string[] {
  const { horizon, thermalUnits = [] } = draft;
  const isUnit = thermalUnits.some((unit) => unit.name === name);
  const configurations = isUnit ? [] : thermalUnits.filter(({ configurationOf }) => configurationOf === name);
  const units = configurations.length > 0 ? configurations : [findNamed(thermalUnits, name, "thermal unit")];
  const duties = !forced && units.some(({ mustRun }) => mustRun) ? ["its duty to run"] : [];
  for (const unit of units) stopUnit(unit, span, horizon.periods, forced);
  const end = Math.min(horizon.periods, ...units.map((unit) => firstOnPeriod(unit, horizon, span.start, 0)));
  const isOwn = (term: LimitTerm): boolean =>
    QUANTITIES[term.quantity].list === "thermalUnits" && units.some((unit) => unit.name === term.name);
  return [...duties, ...waiveMinimums(draft, isOwn, indicesOf({ start: span.start, end }))];
}

function releaseIdlePlant(draft: Case, name: string, plant: Plant): string[] {
  const { periods } = draft.horizon;
  const idle = indicesOf({ start: 0, end: periods }).filter((t) =>
    (plant.unitGroups ?? []).every((group) => at(group.availableCount, t, group.count) === 0),
  );
  const droppedMw = Math.max(0, ...idle.map((t) => at(plant.reserveMw, t)));
  if (droppedMw > 0)
    plant.reserveMw = expand(plant.reserveMw, periods).map((mw, t) => (idle.includes(t) ? 0 : mw));
  const isOwn = (term: LimitTerm): boolean =>
    term.name === name && QUANTITIES[term.quantity].needsPlant === true;
  return [
    ...(droppedMw > 0 ? [`its reserve of ${figure(droppedMw)} MW`] : []),
    ...waiveMinimums(draft, isOwn, idle),
  ];
}

function openBranch(draft: Case, kind: "line" | "link", name: string, span: Span): string[] {
  const { periods } = draft.horizon;
  const grid = draft.grid ?? refuse(`This case has no grid, and so no ${kind}s.`);
  if (kind === "line") {
    const line = findNamed(grid.lines, name, kind);
    line.inService = reduced(expand(line.inService, periods, 1), span, 1);
  } else {
    const link = findNamed(grid.links, name, kind);
    for (const bound of ["minMw", "maxMw"] as const) mapSeries(link, bound, { ...span, periods }, () => 0);
  }
  const isOwn = (term: LimitTerm): boolean =>
    term.name === name && QUANTITIES[term.quantity].list === `${kind}s`;
  return (["min", "max"] as const).flatMap((bound) => waiveMinimums(draft, isOwn, indicesOf(span), bound));
}

/** Changes the draft, and says what it did. */
export function takeOut(
  draft: Case,
  { thermalUnit, forced, reservoir, unitGroup, units, line, link, window }: Outage,
): string {
  const span = nonEmptySpanOf(draft.horizon, window);
  const told = (what: string, duties: string[]): string =>
    `${what}${describeWindow(draft.horizon, window)}${duties.length > 0 ? `, which waives ${duties.join(" and ")}` : ""}`;
  const branch = line ?? link;
  if (branch != null) {
    if ([line, link, thermalUnit, reservoir, unitGroup, units].filter((given) => given != null).length > 1)
      refuse("An outage of a line or a link names nothing else. Give each its own outage.");
    const kind = line == null ? "link" : "line";
    return told(`${kind} ${branch} out`, openBranch(draft, kind, branch, span));
  }
  if (thermalUnit != null && (reservoir ?? unitGroup ?? units) == null) {
    return told(
      `${thermalUnit} ${forced ? "tripped" : "out"}`,
      stopThermal(draft, thermalUnit, span, forced ?? false),
    );
  }
  if (thermalUnit != null || reservoir == null)
    return refuse("An outage names either a thermalUnit alone, or a reservoir, a line or a link.");
  if ((units ?? 1) < 1) refuse(`An outage takes out 1 unit or more, not ${units}.`);
  const groups = unitGroupsOf(draft, reservoir);
  for (const group of unitGroup == null ? groups : [findNamed(groups, unitGroup, "unit group")])
    group.availableCount = reduced(
      expand(group.availableCount, draft.horizon.periods, group.count),
      span,
      units ?? group.count,
    );
  const duties = releaseIdlePlant(
    draft,
    reservoir,
    findNamed(draft.reservoirs, reservoir, "reservoir").plant!,
  );
  const which = units == null ? "all units" : counted(units, "unit");
  return told(`${which} of ${reservoir} / ${unitGroup ?? "each group"} out`, duties);
}
