import type { Grid } from "../case.ts";
import { type Network, networksOf } from "./network.ts";
import type { Budget } from "./symmetric-factors.ts";

const known = new WeakMap<Grid, { topology: unknown[]; networks: Network[] }>();

/** All that the networks depend on, as a flat copy. */
function topologyOf({ buses, lines = [] }: Grid, periods: number): unknown[] {
  const topology: unknown[] = [periods, buses.length];
  for (const { name } of buses) topology.push(name);
  for (const { from, to, reactance, inService } of lines)
    topology.push(from, to, reactance, Array.isArray(inService) ? inService.join("") : inService);
  return topology;
}

/** `networksOf`, factored once for each grid, and again if the caller has changed that grid in place. */
export function knownNetworksOf(grid: Grid, periods: number, budget?: Budget): Network[] {
  const topology = topologyOf(grid, periods);
  const last = known.get(grid);
  if (last?.topology.length === topology.length && last.topology.every((part, i) => part === topology[i]))
    return last.networks;
  const networks = networksOf(grid, periods, budget);
  known.set(grid, { topology, networks });
  return networks;
}
