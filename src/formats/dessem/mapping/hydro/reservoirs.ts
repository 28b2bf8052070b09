import type { Channel, Reservoir } from "../../../../model/case.ts";
import { HM3_PER_M3S_HOUR, polynomial } from "../../../../model/physics.ts";
import { at } from "../../../../model/series.ts";
import { transitOf } from "../../../../model/transit.ts";
import { groupBy } from "../../../../model/group-by.ts";
import type { DraftLimit } from "../limits/draft.ts";
import { compact, sum } from "../numbers.ts";
import { ofStudy, type Study } from "../study.ts";
import { type Cascade, hasStorage, type Site } from "./cascade.ts";
import type { Machines } from "./machines.ts";
import { plantOf } from "./plant.ts";
import { tailraceOf } from "./tailrace.ts";

/** The reservoir that holds a plant's releases where the inflow below already counts them, so that they keep a value. */
export function reachName(site: Site): string | undefined {
  return site.downstream?.isRegularised ? `${site.name} river below` : undefined;
}

export function reservoirsOf(
  study: Study,
  cascade: Cascade,
  machines: Machines,
  channels: Channel[],
): { reservoirs: Reservoir[]; limits: DraftLimit[] } {
  const { deck, report } = study;
  const inflows = netInflows(study, cascade, channels);
  const reservoirs: Reservoir[] = [];
  const limits: DraftLimit[] = [];
  for (const site of cascade.values()) {
    const { name, data, downstream, travelHours, pastOutflowM3s } = site;
    const groups = machines.get(site);
    const mapped = groups && plantOf(study, site, groups, tailraceOf(study, cascade, site));
    const reach = reachName(site);
    const link = reach
      ? { reservoir: reach }
      : downstream && { reservoir: downstream.name, ...(travelHours > 0 && { travelHours, pastOutflowM3s }) };
    reservoirs.push({
      name,
      minVolumeHm3: data.minVolumeHm3,
      maxVolumeHm3: data.maxVolumeHm3,
      initialVolumeHm3: site.initialHm3,
      inflowM3s: compact(inflows.get(site)!),
      ...(mapped?.maxSpillM3s !== undefined && { maxSpillM3s: mapped.maxSpillM3s }),
      ...(link && { downstream: link }),
      ...(mapped && { plant: mapped.plant }),
    });
    limits.push(...(mapped?.limits ?? []));
    if (reach)
      reservoirs.push({
        name: reach,
        minVolumeHm3: 0,
        maxVolumeHm3: Math.ceil(waterAboveHm3(study, site)),
        initialVolumeHm3: 0,
        maxSpillM3s: 0,
        downstream: { reservoir: downstream!.name },
      });
  }
  report.approximated(
    { file: deck.fileNames.CADUSIH!, record: "units" },
    "A plant's units are one group of mean units, whose largest flow is that of the initial head.",
    machines.size,
  );
  return { reservoirs, limits };
}

/** More than a plant can release in the study. */
function waterAboveHm3({ calendar }: Study, site: Site): number {
  const storedHm3 = ({ data, upstream }: Site): number => data.maxVolumeHm3 + sum(upstream.map(storedHm3));
  return storedHm3(site) + (HM3_PER_M3S_HOUR * site.riverM3s * calendar.end) / 2;
}

function evaporationM3s({ calendar }: Study, { data, evaporates, initialLevelM }: Site): number[] {
  const areaKm2 = evaporates ? Math.max(0, polynomial(data.areaKm2, initialLevelM)) : 0;
  return calendar.series((period) => {
    const date = calendar.dateOf(period);
    const days = new Date(Date.UTC(date.getUTCFullYear(), date.getUTCMonth() + 1, 0)).getUTCDate();
    return (data.evaporationMm[date.getUTCMonth()] * areaKm2) / 1000 / (24 * days * HM3_PER_M3S_HOUR);
  });
}

/**
 * Inflow less withdrawals and evaporation. DESSEM may leave these unmet, and a case may not. So the river is run once
 * with every lake passing on what it gets, and a loss is cut where that and its channels leave no water for it.
 */
function netInflows(study: Study, cascade: Cascade, channels: Channel[]): Map<Site, number[]> {
  const { deck, calendar, report } = study;
  const withdrawals = groupBy(
    ofStudy(study, deck.general.DA, ({ plant }) => cascade.has(plant)),
    ({ plant }) => plant,
  );
  const kind = (record: string): { file: string; record: string } => ({
    file: deck.fileNames.DADGER!,
    record,
  });
  const net = new Map<Site, number[]>();
  const arrivingHm3 = new Map([...cascade.values()].map((site) => [site, calendar.series(() => 0)]));
  const hm3PerM3s = calendar.series((period) => HM3_PER_M3S_HOUR * calendar.hoursIn(period));

  for (const site of cascade.values()) {
    const takenM3s = calendar.meanOf(withdrawals.get(site.number), ({ flowM3s }) => flowM3s);
    const lostM3s = evaporationM3s(study, site);
    if (site.evaporates && hasStorage(site))
      report.approximated(kind("UH"), "A lake evaporates from its initial area.");
    const flowsM3s = site.inflowM3s.map((flow, period) =>
      roundedDown(flow - takenM3s[period] - lostM3s[period]),
    );
    const transit = transitOf(calendar.horizon, site.travelHours, site.pastOutflowM3s);
    const below = site.downstream && !reachName(site) ? arrivingHm3.get(site.downstream) : undefined;
    let storedHm3 = site.initialHm3 - site.data.minVolumeHm3;
    const channelM3s = sum(channels.map(({ to, maxM3s }) => (to === site.name ? at(maxM3s, 0) : 0)));
    let isCut = false;
    flowsM3s.forEach((flowM3s, period) => {
      const gainHm3 = flowM3s * hm3PerM3s[period] + arrivingHm3.get(site)![period];
      storedHm3 += Math.min(0, gainHm3 + channelM3s * hm3PerM3s[period]);
      if (storedHm3 < 0) {
        flowsM3s[period] = -roundedDown(storedHm3 / hm3PerM3s[period] - flowM3s);
        [storedHm3, isCut] = [0, true];
      }
      if (!below) return;
      below[period] += transit.pastArrivalM3s[period] * hm3PerM3s[period];
      for (const arrival of transit.arrivals[period])
        below[arrival.period] += arrival.share * Math.max(0, gainHm3);
    });
    if (isCut)
      report.approximated(kind("DA"), "Withdrawals and evaporation are cut to the water that a plant has.");
    net.set(site, flowsM3s);
  }
  return net;
}

/** To a tenth of a litre a second. */
function roundedDown(flowM3s: number): number {
  return Math.floor(flowM3s * 1e4 + 1e-6) / 1e4;
}
