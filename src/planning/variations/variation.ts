import type { Case } from "../../model/case.ts";
import { withoutForbiddenZones } from "../../model/relax-zones.ts";
import { at } from "../../model/series.ts";
import { labelOf } from "../../model/verifier/match.ts";
import { quote } from "../../model/wording.ts";
import { applyEdits, type Edit } from "../edits/apply-edits.ts";
import { mapForecast, mapSeries, type SeriesKind } from "../edits/series.ts";
import { findNamed, refuse } from "../refusal.ts";
import { describeWindow, nonEmptySpanOf, type PeriodWindow } from "../windows.ts";
import { type Outage, takeOut } from "./outage.ts";

export interface Scaling {
  /** 1.05 adds 5 %. */
  factor: number;
  /** By default all items. */
  names?: string[] | null;
  window?: PeriodWindow | null;
}

/** A what-if: how a case differs from its base. */
export interface Variation {
  /** On a grid, a name is a subsystem's, for all its buses, or else a bus's. */
  demand?: Scaling[] | null;
  inflows?: Scaling[] | null;
  renewables?: Scaling[] | null;
  /** Scales the largest transfer of interchanges, which are named "from → to". */
  interchanges?: Scaling[] | null;
  /** Scales the ratings of a grid's lines. */
  lineRatings?: Scaling[] | null;
  futureCostConstantFactor?: number | null;
  outages?: Outage[] | null;
  /** The names of limits to remove. */
  liftLimits?: string[] | null;
  relaxZones?: boolean | null;
  /** They apply last. */
  edits?: Edit[] | null;
}

/** Without the product's rounding noise, which would show in every file and difference. */
const times = (value: number, factor: number): number =>
  factor === 1 ? value : Number((value * factor).toPrecision(14));

function describe({ horizon }: Case, what: string, { factor, names, window }: Scaling): string {
  return `${what}${names ? ` of ${names.join(", ")}` : ""} × ${factor}${describeWindow(horizon, window)}`;
}

function scale(draft: Case, kind: SeriesKind, scaling: Scaling): string {
  const hasChanged = mapForecast(draft, { ...scaling, kind }, (value) => times(value, scaling.factor));
  const { periods } = draft.horizon;
  // Output that cannot be curtailed is never more than there is.
  if (kind === "RENEWABLE")
    for (const source of draft.renewables ?? [])
      mapSeries(source, "minMw", { start: 0, end: periods, periods }, (mw, t) =>
        Math.min(mw, at(source.maxMw, t)),
      );
  return (
    describe(draft, kind.toLowerCase(), scaling) +
    (hasChanged || scaling.factor === 1 ? "" : ", which is 0 there")
  );
}

function scaleInterchanges(draft: Case, scaling: Scaling): string {
  const { names, window, factor } = scaling;
  if (draft.grid)
    refuse("A case with a grid has no interchanges. Scale its lineRatings, or change its links.");
  const all = (draft.interchanges ?? []).map((link) => ({ name: labelOf(link), link }));
  const where = { ...nonEmptySpanOf(draft.horizon, window), periods: draft.horizon.periods };
  for (const { link } of names ? [...new Set(names)].map((name) => findNamed(all, name, "interchange")) : all)
    mapSeries(link, "maxMw", where, (mw) => times(mw, factor));
  return describe(draft, "interchange limit", scaling);
}

function scaleRatings(draft: Case, scaling: Scaling): string {
  const { names, window, factor } = scaling;
  const { lines = [] } = draft.grid ?? refuse("This case has no grid, and so no lines.");
  const where = { ...nonEmptySpanOf(draft.horizon, window), periods: draft.horizon.periods };
  for (const line of names ? [...new Set(names)].map((name) => findNamed(lines, name, "line")) : lines) {
    if (line.maxMw !== undefined) mapSeries(line, "maxMw", where, (mw) => times(mw, factor));
    else if (names) refuse(`The line ${quote(line.name)} has no rating to scale.`);
  }
  return describe(draft, "line rating", scaling);
}

function lift(draft: Case, name: string): string {
  const limit = findNamed(draft.limits, name, "limit");
  draft.limits = draft.limits!.filter((each) => each !== limit);
  return `${name} lifted`;
}

/** The varied case, not yet validated, and each of its changes in words. The base stays as it is. */
export function applyVariation(base: Case, variation: Variation): { draft: Case; changes: string[] } {
  const { demand, inflows, renewables, interchanges, outages, liftLimits, relaxZones, edits } = variation;
  const factor = variation.futureCostConstantFactor;
  const draft = relaxZones ? withoutForbiddenZones(base) : structuredClone(base);
  if (factor != null) for (const cut of draft.futureCost ?? []) cut.constant *= factor;
  const changes = [
    ...(demand ?? []).map((scaling) => scale(draft, "DEMAND", scaling)),
    ...(inflows ?? []).map((scaling) => scale(draft, "INFLOW", scaling)),
    ...(renewables ?? []).map((scaling) => scale(draft, "RENEWABLE", scaling)),
    ...(interchanges ?? []).map((scaling) => scaleInterchanges(draft, scaling)),
    ...(variation.lineRatings ?? []).map((scaling) => scaleRatings(draft, scaling)),
    ...(factor == null ? [] : [`future-cost constants × ${factor}`]),
    ...[...new Set(liftLimits)].map((name) => lift(draft, name)),
    ...(outages ?? []).map((outage) => takeOut(draft, outage)),
    ...(relaxZones ? ["no forbidden zones"] : []),
    ...new Set(applyEdits(draft, edits ?? [])),
  ];
  return { draft, changes };
}

export function summaryOf(changes: string[]): string {
  return changes.join("; ") || "unchanged";
}
