import { Float, InputType, Int } from "type-graphql";
import type { Case, Plant } from "../../model/case.ts";
import { withoutForbiddenZones } from "../../model/relax-zones.ts";
import { at, expand } from "../../model/series.ts";
import { counted, periodRanges } from "../../model/wording.ts";
import { indicesOf, nonEmptySpanOf, PeriodWindow } from "../cases/periods.ts";
import { findNamed, unitGroupsOf } from "../edits/edit-kind.ts";
import { applyEdits, type Edit, ScenarioEdit } from "../edits/scenario-edit.ts";
import { mapSeries, type SeriesKind } from "../edits/series-edit.ts";
import { badInput } from "../errors.ts";
import { type GivenOptions, mergeOptions, SolveOptionsInput } from "../runs/solve-options.ts";
import { Maybe, Prop } from "../schema-parts/decorators.ts";

@InputType({ description: "Multiplies a forecast." })
class Scaling {
  @Prop(() => Float, "The factor: 1.05 adds 5 %.") factor!: number;
  @Maybe(() => [String], "The items to scale. By default all.") names?: string[] | null;
  @Maybe(() => PeriodWindow, "The periods to scale. By default all.") window?: PeriodWindow | null;
}

@InputType({ description: "Takes units out of service. Give `thermalUnit` or `reservoir`." })
class Outage {
  @Maybe(
    () => String,
    "A thermal unit. It loses `mustRun`. Out from period 1, it has just tripped; out later, it must stop in time.",
  )
  thermalUnit?: string | null;
  @Maybe(() => String, "The reservoir of a hydro plant. It owes no reserve while all its units are out.")
  reservoir?: string | null;
  @Maybe(() => String, "One of the plant's unit groups. By default each.") unitGroup?: string | null;
  @Maybe(() => Int, "How many units of the group. By default all.") units?: number | null;
  @Maybe(() => PeriodWindow, "When. By default throughout.") window?: PeriodWindow | null;
}

@InputType({ description: "One run of a study: what differs from the study's revision and options." })
export class Variation {
  @Prop(() => String, "Its name in the table, unique in the study.") name!: string;
  @Maybe(() => [Scaling], "Scales the demand of subsystems.") demand?: Scaling[] | null;
  @Maybe(() => [Scaling], "Scales the inflow of reservoirs.") inflows?: Scaling[] | null;
  @Maybe(() => [Scaling], "Scales the output on offer of renewables.") renewables?: Scaling[] | null;
  @Maybe(() => Float, "A factor on the constant of every future-cost cut.") futureCostConstantFactor?:
    number | null;
  @Maybe(() => [Outage], "Units out of service.") outages?: Outage[] | null;
  @Maybe(() => Boolean, "Lets hydro units run anywhere from 0 to their top, in every stage.") relaxZones?:
    boolean | null;
  @Maybe(() => [ScenarioEdit], "Any other changes to the case. They apply last.") edits?: Edit[] | null;
  @Maybe(() => SolveOptionsInput, "Options that replace the study's.") options?: GivenOptions;
}

function describeWindow({ horizon }: Case, window: PeriodWindow | null | undefined): string {
  return window ? ` in ${periodRanges(indicesOf(nonEmptySpanOf(horizon, window)).map((t) => t + 1))}` : "";
}

function scale(draft: Case, kind: SeriesKind, { factor, names, window }: Scaling): string {
  mapSeries(draft, { kind, names, window }, (value) => value * factor);
  return `${kind.toLowerCase()}${names ? ` of ${names.join(", ")}` : ""} × ${factor}${describeWindow(draft, window)}`;
}

/** A plant with no unit in service can hold no reserve, and the case would be infeasible. */
function dropIdleReserve(plant: Plant, periods: number): void {
  const isIdle = (t: number): boolean =>
    (plant.unitGroups ?? []).every((group) => at(group.availableCount, t, group.count) === 0);
  const reserveMw = expand(plant.reserveMw, periods);
  if (reserveMw.some((mw, t) => mw > 0 && isIdle(t)))
    plant.reserveMw = reserveMw.map((mw, t) => (isIdle(t) ? 0 : mw));
}

function takeOut(draft: Case, { thermalUnit, reservoir, unitGroup, units, window }: Outage): string {
  const { periods } = draft.horizon;
  const { start, end } = nonEmptySpanOf(draft.horizon, window);
  const reduced = (values: number[], by: number): number[] =>
    values.map((value, t) => (t >= start && t < end ? Math.max(0, value - by) : value));
  const when = describeWindow(draft, window);
  if (thermalUnit != null && (reservoir ?? unitGroup ?? units) == null) {
    const unit = findNamed(draft.thermalUnits, thermalUnit, "thermal unit");
    unit.available = reduced(expand(unit.available, periods, 1), 1);
    delete unit.mustRun;
    // It could not stop in time from most initial outputs, and the case would be infeasible.
    if (start === 0 && (unit.initial.on || unit.initial.trajectory))
      unit.initial = { on: false, hours: 0, mw: 0 };
    return `${thermalUnit} out${when}`;
  }
  if (thermalUnit != null || reservoir == null)
    return badInput("An outage names either a thermalUnit alone, or a reservoir.");
  if ((units ?? 1) < 1) badInput(`An outage takes out 1 unit or more, not ${units}.`);
  const groups = unitGroupsOf(draft, reservoir);
  for (const group of unitGroup == null ? groups : [findNamed(groups, unitGroup, "unit group")])
    group.availableCount = reduced(expand(group.availableCount, periods, group.count), units ?? group.count);
  dropIdleReserve(findNamed(draft.reservoirs, reservoir, "reservoir").plant!, periods);
  return `${units == null ? "all units" : counted(units, "unit")} of ${reservoir} / ${unitGroup ?? "each group"} out${when}`;
}

/** The varied case, not yet validated, and the variation in words. */
export function applyVariation(base: Case, variation: Variation): { draft: Case; summary: string } {
  const {
    demand,
    inflows,
    renewables,
    futureCostConstantFactor: factor,
    outages,
    relaxZones,
    edits,
  } = variation;
  const draft = relaxZones ? withoutForbiddenZones(base) : structuredClone(base);
  if (factor != null) for (const cut of draft.futureCost ?? []) cut.constant *= factor;
  const parts = [
    ...(demand ?? []).map((scaling) => scale(draft, "DEMAND", scaling)),
    ...(inflows ?? []).map((scaling) => scale(draft, "INFLOW", scaling)),
    ...(renewables ?? []).map((scaling) => scale(draft, "RENEWABLE", scaling)),
    ...(factor == null ? [] : [`future-cost constants × ${factor}`]),
    ...(outages ?? []).map((outage) => takeOut(draft, outage)),
    ...(relaxZones ? ["no forbidden zones"] : []),
    ...new Set(applyEdits(draft, edits ?? [])),
    ...Object.entries(mergeOptions(variation.options)).map(([option, value]) => `${option} ${value}`),
  ];
  return { draft, summary: parts.join("; ") || "unchanged" };
}
