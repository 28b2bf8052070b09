import { polynomial } from "../../../../model/physics.ts";
import { INFLOW_KINDS } from "../../files/dadvaz.ts";
import { numbered } from "../../names.ts";
import { groupBy } from "../../../../model/group-by.ts";
import { faultIn } from "../../records.ts";
import { clamp, sum, tidy } from "../numbers.ts";
import { ofStudy, type Study, subsystemOf } from "../study.ts";
import { applyOverrides, type PlantData } from "./overrides.ts";

/** A hydro plant of the study, in its place on the river. */
export interface Site {
  number: number;
  /** Its reservoir's name in the case. */
  name: string;
  data: PlantData;
  subsystem: string;
  evaporates: boolean;
  initialHm3: number;
  initialLevelM: number;
  downstream?: Site;
  upstream: Site[];
  travelHours: number;
  /** By half-hour, for as long as the water travels; the latest last. */
  pastOutflowM3s: number[];
  /** What joins the river here, by period. */
  inflowM3s: number[];
  /** Its inflow already holds what the plants above release. */
  isRegularised: boolean;
  /** The largest flow that comes to it if no lake above stores or releases any. */
  riverM3s: number;
}

/** By number, and every plant before the one below it. */
export type Cascade = Map<number, Site>;

export function hasStorage({ data }: Site): boolean {
  return data.maxVolumeHm3 > data.minVolumeHm3;
}

export function volumeAtPercent({ minVolumeHm3, maxVolumeHm3 }: PlantData, usefulPercent: number): number {
  return tidy(minVolumeHm3 + ((maxVolumeHm3 - minVolumeHm3) * usefulPercent) / 100);
}

export function cascadeOf(study: Study): Cascade {
  const sites = sitesOf(study);
  linkSites(study, sites);
  const cascade: Cascade = new Map();
  function visit(site: Site): void {
    site.upstream.forEach(visit);
    cascade.set(site.number, site);
  }
  [...sites.values()].filter(({ downstream }) => !downstream).forEach(visit);
  const inCircle = study.deck.general.UH.find(({ plant }) => !cascade.has(plant));
  if (inCircle)
    faultIn(study.report, inCircle, "plant", "The plants downstream of this one lead in a circle.");
  study.report.throwIfAny();
  addPastOutflows(study, cascade);
  addInflows(study, cascade);
  return cascade;
}

function sitesOf(study: Study): Map<number, Site> {
  const { deck, report } = study;
  const plants = new Map<number, PlantData>();
  for (const row of deck.general.UH) {
    const data = deck.registry(row.plant);
    if (plants.has(row.plant)) faultIn(report, row, "plant", `Plant ${row.plant} is given twice.`);
    else if (data) plants.set(row.plant, data);
    else faultIn(report, row, "plant", `${deck.fileNames.CADUSIH} has no plant ${row.plant}.`);
  }
  report.throwIfAny();
  applyOverrides(study, plants);

  const sites = deck.general.UH.map((row): Site => {
    const data = plants.get(row.plant)!;
    const ree = deck.general.REE.find(({ number }) => number === row.ree);
    if (!ree && deck.general.REE.length > 0) faultIn(report, row, "ree", `No REE record gives ${row.ree}.`);
    if (data.maxVolumeHm3 < data.minVolumeHm3)
      faultIn(
        report,
        row,
        "plant",
        `After the AC records its least volume, ${data.minVolumeHm3} hm³, is above its largest.`,
      );
    if (row.initialPercent > 100)
      report.approximated(row.origin, "A lake that starts over full starts full.");
    const initialHm3 = volumeAtPercent(data, clamp(row.initialPercent, 0, 100));
    return {
      number: row.plant,
      name: numbered(data.name, row.plant),
      data,
      // Before decks had REE records, these columns held the subsystem.
      subsystem: ree ? subsystemOf(study, ree, "subsystem") : subsystemOf(study, row, "ree"),
      evaporates: row.evaporates ?? false,
      initialHm3,
      initialLevelM: polynomial(data.forebayM, initialHm3),
      upstream: [],
      travelHours: 0,
      pastOutflowM3s: [],
      inflowM3s: [],
      isRegularised: false,
      riverM3s: 0,
    };
  });
  report.throwIfAny();
  return new Map(sites.sort((a, b) => a.number - b.number).map((site) => [site.number, site]));
}

function linkSites(study: Study, sites: Map<number, Site>): void {
  const { deck, report } = study;
  for (const site of sites.values()) {
    // The river passes plants that are not in the study.
    const passed = new Set<number>();
    let next = site.data.downstream;
    while (next > 0 && !sites.has(next) && !passed.has(next)) {
      passed.add(next);
      next = deck.registry(next)?.downstream ?? 0;
    }
    site.downstream = sites.get(next);
    site.downstream?.upstream.push(site);
  }
  for (const row of ofStudy(study, deck.general.TVIAG, ({ from }) => sites.has(from))) {
    const site = sites.get(row.from)!;
    if (row.kind === "S") report.skipped(row.origin, "It leads to a river gauge, which is not limited.");
    else if (!site.downstream) report.skipped(row.origin, "No plant of the study is downstream.");
    else {
      site.travelHours = row.hours;
      if (row.mode === 2) report.approximated(row.origin, "Water is delayed, and not spread by a curve.");
    }
  }
}

function addPastOutflows(study: Study, cascade: Cascade): void {
  const { deck, calendar, report } = study;
  const rows = ofStudy(study, deck.pastOutflows.DEFANT, ({ plant }) => cascade.has(plant));
  const byPlant = groupBy(
    rows.filter(({ kind }) => kind === "H"),
    ({ plant }) => plant,
  );
  for (const site of cascade.values()) {
    const past = calendar.pastOf(
      byPlant.get(site.number),
      ({ flowM3s }) => flowM3s,
      Math.ceil(2 * site.travelHours),
    );
    if (past.some(Number.isNaN))
      report.approximated(
        { file: deck.fileNames.DEFLANT ?? deck.fileNames.DADGER!, record: "DEFANT" },
        "Where a delayed plant has no past outflow, no water is on its way.",
      );
    site.pastOutflowM3s = past.map((flowM3s) => flowM3s || 0);
  }
}

function addInflows(study: Study, cascade: Cascade): void {
  const { deck, calendar, report } = study;
  const rows = ofStudy(study, deck.inflows.INFLOW, ({ plant }) => cascade.has(plant));
  const byPlant = groupBy(rows, ({ plant }) => plant);
  const naturalM3s = new Map<Site, number[]>();
  for (const site of cascade.values()) {
    const own = byPlant.get(site.number) ?? [];
    const kind = own.at(0)?.kind;
    const odd = own.find((row) => row.kind !== kind);
    if (odd) faultIn(report, odd, "kind", `The plant's first inflow is of kind ${kind}, and all must be.`);
    const given = calendar.meanOf(own, ({ flowM3s }) => flowM3s);
    if (calendar.meanOf(own, () => 1).some((share) => share < 1))
      report.approximated(
        { file: deck.fileNames.VAZOES!, record: "INFLOW" },
        "Where a plant has no inflow record, its inflow is 0.",
      );
    site.isRegularised = kind === INFLOW_KINDS.regularised;
    const feeders = site.isRegularised ? [] : site.upstream;
    const above = calendar.series((period) => sum(feeders.map((each) => naturalM3s.get(each)![period])));
    site.inflowM3s = kind === INFLOW_KINDS.total ? given.map((flow, period) => flow - above[period]) : given;
    naturalM3s.set(
      site,
      site.inflowM3s.map((flow, period) => flow + above[period]),
    );
    site.riverM3s =
      Math.max(0, ...site.inflowM3s) +
      sum(feeders.map((each) => Math.max(each.riverM3s, ...each.pastOutflowM3s)));
  }
}
