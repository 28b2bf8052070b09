import type { Items } from "./items.ts";
import type { Terms } from "./quantities.ts";

/** Power that enters the system at some places, in fixed shares. A place is a bus, or with no grid a subsystem. */
export interface Feed {
  /** Over series: the power, in MW. */
  terms: Terms;
  /** A negative share draws power. */
  shares: [place: string, share: number][];
}

/** All that gives or takes power, but for demand and deficit. Thermal units at one place are one feed. */
export function feedsOf(items: Items): Feed[] {
  const { source, grid } = items.system;
  const feeds: Feed[] = [];
  const carry = ({ from, to }: { from: string; to: string }, series: number): number =>
    feeds.push({
      terms: [[series, 1]],
      shares: [
        [from, -1],
        [to, 1],
      ],
    });
  const feed = (item: { subsystem: string; bus?: string }, ...terms: Terms): number =>
    feeds.push({ terms, shares: [[item.bus ?? item.subsystem, 1]] });

  source.interchanges?.forEach((line, index) => carry(line, items.interchanges[index]));
  grid?.source.links.forEach((link, index) => carry(link, items.links[index]));
  for (const { members, mw } of items.renewables) feed(members[0], [mw, 1]);
  source.contracts?.forEach((contract, index) => feed(contract, [items.contracts[index], 1]));
  source.storages?.forEach((storage, index) =>
    feed(storage, [items.storages[index].discharge, 1], [items.storages[index].charge, -1]),
  );
  source.channels?.forEach(({ pump }, index) => pump && feed(pump, [items.channels[index], -pump.mwPerM3s]));
  source.reservoirs?.forEach(({ plant }, index) => {
    if (!plant) return;
    const outlets = plant.buses ?? [{ bus: plant.subsystem, weight: 1 }];
    const total = outlets.reduce((sum, { weight }) => sum + weight, 0);
    feeds.push({
      terms: [[items.plants[index].mw, 1]],
      shares: outlets.map(({ bus, weight }) => [bus, weight / total]),
    });
  });
  const thermal = new Map<string, Terms>();
  source.thermalUnits?.forEach((unit, index) => {
    const place = unit.bus ?? unit.subsystem;
    if (!thermal.has(place)) thermal.set(place, feeds[feed(unit) - 1].terms);
    thermal.get(place)!.push([items.units[index].mw, 1]);
  });
  return feeds;
}
