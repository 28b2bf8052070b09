import { polynomial } from "../../../../model/physics.ts";
import type { Quantity } from "../../../../model/quantities.ts";
import type { Window } from "../../fields.ts";
import { type HydraulicLimits, VARIABLES } from "../../files/operuh.ts";
import { groupBy } from "../../../../model/group-by.ts";
import { faultIn } from "../../records.ts";
import { type Cascade, hasStorage, type Site, volumeAtPercent } from "../hydro/cascade.ts";
import type { Waterway } from "../hydro/channels.ts";
import type { Machines } from "../hydro/machines.ts";
import { lowerLimit, upperLimit } from "../numbers.ts";
import { ofStudy, type Study } from "../study.ts";
import { type DraftLimit, type DraftTerm, limitOn } from "./draft.ts";
import type { Penalties } from "./penalties.ts";

export interface Rivers {
  cascade: Cascade;
  machines: Machines;
  waterways: Waterway[];
}

type Rest = HydraulicLimits["REST"][number];
type Element = HydraulicLimits["ELEM"][number];

/** One variable of a constraint: offset + Σ coefficient · quantity, in the deck's unit. */
interface Variable {
  terms: DraftTerm[];
  offset: number;
  /** For each of the deck's units and hour. */
  penalty: number;
}

/** Flood-control ceilings, the least flows of channels, and the constraints of operuh. */
export function hydraulicLimits(study: Study, rivers: Rivers, penalties: Penalties): DraftLimit[] {
  const { deck, calendar, report } = study;
  const { cascade, waterways } = rivers;
  const limits: DraftLimit[] = [];
  const ceilings = ofStudy(study, deck.general.VE, ({ plant }) => cascade.has(plant));
  for (const [plant, rows] of groupBy(ceilings, (row) => row.plant)) {
    const { name, data } = cascade.get(plant)!;
    const max = calendar.inForce(rows).map((row) => (row ? volumeAtPercent(data, row.percent) : Infinity));
    limits.push(limitOn("VOLUME_HM3", name, "VE", { max, penalty: penalties.perHm3(name) }));
  }
  for (const { channel, least } of waterways) {
    if (!least) continue;
    const min = calendar.series(() => least.flowM3s);
    limits.push(
      limitOn("CHANNEL_M3S", channel.name, least.source, { min, penalty: penalties.perM3s(channel.from) }),
    );
  }

  const { REST, ELEM, LIM, VAR } = deck.hydraulicLimits;
  const opened = new Set(REST.map(({ constraint }) => constraint));
  for (const row of [...ELEM, ...LIM, ...VAR])
    if (!opened.has(row.constraint)) report.skipped(row.origin, "No REST record opens its constraint.");
  const elements = groupBy(ELEM, ({ constraint }) => constraint);
  for (const rest of REST)
    limits.push(...constraintLimits(study, rivers, penalties, rest, elements.get(rest.constraint) ?? []));
  return limits;
}

function constraintLimits(
  study: Study,
  rivers: Rivers,
  penalties: Penalties,
  rest: Rest,
  elements: Element[],
): DraftLimit[] {
  const { deck, calendar, report } = study;
  const variables = elements.map((element) => variableOf(study, rivers, penalties, element));
  if (elements.length === 0)
    faultIn(report, rest, "constraint", "No ELEM record says what the constraint limits.");
  if (!variables.every((variable) => variable !== undefined) || variables.length === 0) return [];
  const own = <R extends { constraint: number; window: Window }>(rows: R[]): (R | undefined)[] =>
    calendar.inForce(rows.filter(({ constraint }) => constraint === rest.constraint));

  const draft = {
    source: `OPERUH ${rest.constraint}`,
    terms: variables.flatMap(({ terms }) => terms),
    penalty: Math.max(...variables.map(({ penalty }) => penalty)),
  };
  const offset = variables.reduce((total, variable) => total + variable.offset, 0);
  const site = rivers.cascade.get(elements[0].plant)!;
  const isLevel = elements.length === 1 && elements[0].variable === VARIABLES.level;

  if (rest.kind === "V") {
    const rows = own(deck.hydraulicLimits.VAR);
    for (const row of new Set(rows))
      if (row && (row.fallPercent ?? row.risePercent) !== undefined)
        report.skipped(row.origin, "A variation in percent is not limited.");
    if (rest.windowHours)
      report.approximated(rest.origin, "A variation over a window of hours is limited hour by hour.");
    const perHour = (change: number | undefined): number =>
      upperLimit(change && Math.abs(change)) / (rest.windowHours || 1);
    const isVolume = draft.terms.length === 1 && draft.terms[0].quantity === "VOLUME_HM3";
    const initial = isVolume
      ? site.initialHm3 * (draft.terms[0].coefficient as number)
      : rest.initial && rest.initial - offset;
    return [
      {
        ...draft,
        on: "CHANGE",
        initial,
        min: rows.map((row) => -perHour(row?.fall)),
        max: rows.map((row) => perHour(row?.rise)),
      },
    ];
  }

  const rows = own(deck.hydraulicLimits.LIM);
  const [min, max] = [rows.map((row) => lowerLimit(row?.min)), rows.map((row) => upperLimit(row?.max))];
  const limit: DraftLimit & { min: number[]; max: number[] } =
    isLevel && hasStorage(site) && elements[0].factor > 0
      ? {
          ...limitOn("VOLUME_HM3", site.name, draft.source, { penalty: penalties.perHm3(site.name) }),
          min: min.map((levelM) => volumeAtLevel(site, levelM / elements[0].factor)),
          max: max.map((levelM) => volumeAtLevel(site, levelM / elements[0].factor)),
        }
      : { ...draft, min: min.map((bound) => bound - offset), max: max.map((bound) => bound - offset) };
  if (rest.interval === undefined) return [limit];
  if (rest.interval !== "D" && rest.interval !== "S") {
    report.skipped(rest.origin, "Of limits on a mean, only the daily and the weekly are read.");
    return [];
  }
  const spanOf = (period: number): number =>
    rest.interval === "D" ? calendar.dateOf(period).getUTCDate() : 0;
  return [...new Set(calendar.series(spanOf))].map((span) => ({
    ...limit,
    source: span > 0 ? `${draft.source}, day ${span}` : draft.source,
    on: "TOTAL",
    min: limit.min.map((bound, period) => (spanOf(period) === span ? bound : -Infinity)),
    max: limit.max.map((bound, period) => (spanOf(period) === span ? bound : Infinity)),
  }));
}

/** Undefined, with a note, where the case has no such quantity. */
function variableOf(
  study: Study,
  { cascade, machines, waterways }: Rivers,
  penalties: Penalties,
  element: Element,
): Variable | undefined {
  const { plant, variable, factor, origin } = element;
  const pump = waterways.find((each) => each.pump === plant);
  const site = variable === VARIABLES.pumped ? pump?.from : cascade.get(plant);
  if (ofStudy(study, [element], () => site !== undefined).length === 0 || !site) return undefined;
  const { name, data } = site;
  const perUnit = (penalty: number, scale = 1): number => penalty / Math.abs(scale * factor || 1);
  const plain = (quantity: Quantity, names: string[], penalty = penalties.perM3s(name)): Variable => ({
    terms: names.map((each) => ({ quantity, name: each, coefficient: factor })),
    offset: 0,
    penalty: perUnit(penalty),
  });
  /** A straight line in the volume. */
  function ofVolume(initial: number, perHm3: number): Variable | undefined {
    if (!hasStorage(site!) || perHm3 <= 0)
      return void study.report.skipped(origin, "The lake's level cannot move.");
    return {
      terms: [{ quantity: "VOLUME_HM3", name, coefficient: factor * perHm3 }],
      offset: factor * (initial - perHm3 * site!.initialHm3),
      penalty: perUnit(penalties.perHm3(name), perHm3),
    };
  }

  const generating = machines.has(site) ? [name] : [];
  const usefulHm3 = data.maxVolumeHm3 - data.minVolumeHm3;
  switch (variable) {
    case VARIABLES.level:
      return ofVolume(
        site.initialLevelM,
        polynomial(
          data.forebayM.slice(1).map((term, index) => term * (index + 1)),
          site.initialHm3,
        ),
      );
    case VARIABLES.usefulPercent:
      return ofVolume((100 * (site.initialHm3 - data.minVolumeHm3)) / usefulHm3, 100 / usefulHm3);
    case VARIABLES.turbined:
      return plain("TURBINED_M3S", generating);
    case VARIABLES.spill:
      return plain("SPILL_M3S", [name]);
    case VARIABLES.diverted:
      return plain(
        "CHANNEL_M3S",
        waterways
          .filter((each) => each.from === site && each.pump === undefined)
          .map(({ channel }) => channel.name),
      );
    case VARIABLES.outflow:
      return plain("OUTFLOW_M3S", [name]);
    case VARIABLES.generation:
      return plain("HYDRO_MW", generating, penalties.perMwh);
    case VARIABLES.pumped:
      return plain("CHANNEL_M3S", [pump!.channel.name]);
    default:
      return void study.report.skipped(origin, `A constraint on variable ${variable} is not read.`);
  }
}

/** By bisection. A level beyond the lake's range stands for the nearest end of it. */
function volumeAtLevel({ data }: Site, levelM: number): number {
  if (!Number.isFinite(levelM)) return levelM;
  let [low, high] = [data.minVolumeHm3, data.maxVolumeHm3];
  if (levelM <= polynomial(data.forebayM, low)) return low;
  if (levelM >= polynomial(data.forebayM, high)) return high;
  for (let step = 0; step < 50; step++) {
    const middle = (low + high) / 2;
    if (polynomial(data.forebayM, middle) < levelM) low = middle;
    else high = middle;
  }
  return low;
}
