import type { Case, Grid } from "../case.ts";
import { terminalsOf } from "../grid/injections.ts";
import { knownNetworksOf } from "../grid/known-networks.ts";
import type { Network } from "../grid/network.ts";
import { indexByName } from "../index-by-name.ts";
import { TOLERANCE } from "../physics.ts";
import { at } from "../series.ts";
import { figure, periodRanges, quoteSome } from "../wording.ts";
import { byEnd } from "./network.ts";
import type { Findings } from "./problem.ts";

/** An island with demand and nothing that could meet it, in the periods in which it has the same buses. */
interface Stranding {
  buses: number[];
  /** Counted from 1. */
  periods: number[];
  peakMw: number;
  /** Deficits can balance it in all of those periods. */
  canShed: boolean;
}

/**
 * Demand that no plant, unit or link can reach. It is a fault of the file only if it may not be shed and no outage
 * explains it: the study of an outage that cuts off a town has an answer, be it a deficit or a conflict.
 */
export function checkIslands(source: Case, problems: Findings, warnings: Findings): void {
  const { grid } = source;
  if (!grid) return;
  const branchesAt = byEnd([...(grid.lines ?? []), ...(grid.links ?? [])]);
  for (const { buses, periods, peakMw, canShed } of strandingsOf(source, grid)) {
    const names = new Set(buses.map((bus) => grid.buses[bus].name));
    const cut = [...names]
      .flatMap((name) => branchesAt.get(name) ?? [])
      .filter(({ from, to }) => names.has(from) !== names.has(to));
    const island = names.size === 1 ? "this bus" : `the island of ${quoteSome([...names])}`;
    const cause = cut.length > 0 ? `, with ${quoteSome(cut.map(({ name }) => name))} bringing nothing` : "";
    const fact = `Up to ${figure(peakMw)} MW of demand is stranded in ${periodRanges(periods)}: no plant, unit or link feeds ${island}${cause}.`;
    const path = ["grid", "buses", buses.find((bus) => grid.buses[bus].demandMw) ?? buses[0]];
    if (canShed) warnings.add("STRANDED_DEMAND", path, `${fact} It will be a deficit.`);
    else if (cut.length > 0)
      warnings.add("STRANDED_DEMAND", path, `${fact} Without a deficitCost the case is infeasible.`);
    else problems.add("STRANDED_DEMAND", path, `${fact} Connect it, or give its subsystem a deficitCost.`);
  }
}

function strandingsOf(source: Case, grid: Grid): Stranding[] {
  const { buses, links = [] } = grid;
  const indexOf = indexByName(buses);
  const sources = terminalsOf(source).filter(({ quantity, share }) => share > 0 && quantity !== "LINK_MW");
  const sheddable = new Set(
    source.subsystems.flatMap((each) => (each.deficitCost === undefined ? [] : each.name)),
  );
  const unfed = new Map<Network, number[][]>();
  const strandings = new Map<string, Stranding>();

  knownNetworksOf(grid, source.horizon.periods).forEach((network, period) => {
    const islandAt = (bus: string): number => network.islandOf[indexOf.get(bus)!];
    if (!unfed.has(network))
      unfed.set(
        network,
        islandsWithout(
          network,
          sources.map(({ bus }) => islandAt(bus)),
        ),
      );
    const linked = new Set<number>();
    for (const { from, to, minMw, maxMw } of links) {
      if (islandAt(from) === islandAt(to)) continue;
      if (at(maxMw, period) > 0) linked.add(islandAt(to));
      if (at(minMw, period) < 0) linked.add(islandAt(from));
    }
    for (const members of unfed.get(network)!) {
      if (linked.has(network.islandOf[members[0]])) continue;
      let [netMw, firmMw] = [0, 0];
      for (const bus of members) {
        const mw = at(buses[bus].demandMw, period);
        netMw += mw;
        if (mw < 0 || !sheddable.has(buses[bus].subsystem)) firmMw += mw;
      }
      if (netMw <= TOLERANCE) continue;
      const key = members.join();
      const stranding = strandings.get(key) ?? { buses: members, periods: [], peakMw: 0, canShed: true };
      strandings.set(key, stranding);
      stranding.periods.push(period + 1);
      stranding.peakMw = Math.max(stranding.peakMw, netMw);
      stranding.canShed &&= firmMw <= TOLERANCE;
    }
  });
  return [...strandings.values()];
}

/** The buses of each island but the given ones. */
function islandsWithout({ islandOf, references }: Network, islands: number[]): number[][] {
  const members = references.map((): number[] | undefined => []);
  for (const island of islands) members[island] = undefined;
  islandOf.forEach((island, bus) => members[island]?.push(bus));
  return members.filter((buses) => buses !== undefined);
}
