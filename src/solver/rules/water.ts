import type { Formulation } from "../formulation/formulation.ts";
import type { Items } from "../formulation/items.ts";
import type { Terms } from "../formulation/quantities.ts";
import type { ConflictWording } from "../formulation/rows.ts";
import type { System } from "../system/index.ts";
import type { Reach } from "../system/rivers.ts";

/** More MW than 1 m³/s makes on its way down any cascade, so water is blamed only when nothing else will do. */
const WATER_BLAME = 20;

/** Every flow that leaves a reservoir, as its series and its way. An outflow that leaves the system has none. */
export function releasesOf({
  system,
  plants,
  channels,
}: Items): { from: number; series: number; reach?: Reach }[] {
  return [
    ...system.reservoirs.map(({ downstream }, from) => ({
      from,
      series: plants[from].outflow,
      reach: downstream,
    })),
    ...system.channels.map((reach, index) => ({ from: reach.from, series: channels[index], reach })),
  ];
}

function conflictAt({ upstreamFirst, periods }: System, reservoir: number): ConflictWording {
  const depth = (): number => upstreamFirst.indexOf(reservoir) / upstreamFirst.length;
  return {
    // A reservoir is blamed where its limit is met: as late, and as far downstream, as possible.
    blame: (t) => WATER_BLAME * (2 - depth() / 2 - t / periods / 2),
    rank: 0,
    addsUp: true,
    under: [
      "WATER_SHORT",
      (name, amount, when) =>
        `Reservoir ${name} lacks ${amount} hm³ in ${when} to keep its minimum volume and outflow.`,
    ],
    over: [
      "WATER_SURPLUS",
      (name, amount, when) =>
        `Reservoir ${name} gets ${amount} hm³ in ${when} that it can neither hold nor release.`,
    ],
  };
}

/** What a reservoir had and gains, less what it releases and ends with, is zero. The price is the water value. */
export function water(formulation: Formulation): void {
  const { items, system } = formulation;
  const { reservoirs, hours, stepHours, hm3PerUnit } = system;
  const hm3PerM3s = hours.map((length) => (hm3PerUnit * length) / stepHours);
  const terms = items.volumes.map((volume) =>
    hours.map((_, t): Terms =>
      t > 0
        ? [
            [volume + t, -hm3PerUnit],
            [volume + t - 1, hm3PerUnit],
          ]
        : [[volume, -hm3PerUnit]],
    ),
  );
  for (const { from, series, reach } of releasesOf(items)) {
    hm3PerM3s.forEach((hm3, t) => {
      terms[from][t].push([series + t, -hm3]);
      for (const { period, share } of reach?.transit.arrivals[t] ?? [])
        terms[reach!.to][period].push([series + t, share * hm3]);
    });
  }
  reservoirs.forEach(({ source: { name }, inflowM3s }, item) => {
    const conflict = conflictAt(system, item);
    const set = formulation.addSet({
      kind: "WATER",
      name,
      item,
      role: "STOCK",
      multiplier: "WATER",
      conflict,
    });
    formulation.addSeries(set, (t) => {
      const target = -inflowM3s[t] * hm3PerM3s[t];
      return { terms: terms[item][t], lower: target, upper: target, scale: 1 / hm3PerUnit };
    });
  });
}
