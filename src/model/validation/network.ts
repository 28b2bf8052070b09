import type { Case, Grid, Line } from "../case.ts";
import { knownNetworksOf } from "../grid/known-networks.ts";
import { SingularNetwork } from "../grid/network.ts";
import { BudgetSpent } from "../grid/symmetric-factors.ts";
import { LIMITS } from "../limits.ts";
import { at } from "../series.ts";
import { grouped, periodRanges, quote, quoteSome } from "../wording.ts";
import type { Findings } from "./problem.ts";

/** The injections settle the flows, and soon enough. For a case with no other problem, since it factors the network. */
export function checkNetwork({ grid, horizon: { periods } }: Case, findings: Findings): void {
  if (!grid) return;
  const topologies = topologiesOf(grid, periods);
  const [count, size] = [new Set(topologies).size, grid.buses.length + (grid.lines?.length ?? 0)];
  if (count * size > LIMITS.topologyItems) {
    const message = `Outages give ${grouped(count)} different networks of ${grouped(size)} buses and lines, which passes the limit of ${grouped(LIMITS.topologyItems)} in all. Let outages begin and end together, or shorten the horizon.`;
    findings.add("LIMIT_EXCEEDED", ["grid", "lines"], message);
    return;
  }
  try {
    knownNetworksOf(grid, periods, { updates: LIMITS.factorUpdates });
  } catch (error) {
    if (error instanceof BudgetSpent) {
      const which = count > 1 ? ` its ${grouped(count)} different networks` : " it";
      const message = `The grid is too densely meshed: factoring${which} takes more than ${grouped(LIMITS.factorUpdates)} steps. Check that the lines join the buses that they should.`;
      return findings.add("LIMIT_EXCEEDED", ["grid", "lines"], message);
    }
    if (!(error instanceof SingularNetwork)) throw error;
    const alike = topologies.flatMap((topology, t) => (topology === topologies[error.period] ? t + 1 : []));
    const message = `The network is singular at this bus in ${periodRanges(alike)}: ${singularCause(grid, error)}`;
    findings.add("SINGULAR_NETWORK", ["grid", "buses", error.bus], message);
  }
}

/** By period: a text that is the same where the same lines are in service. */
function topologiesOf({ lines = [] }: Grid, periods: number): string[] {
  const switched = lines.flatMap(({ inService }) => (Array.isArray(inService) ? [inService] : []));
  return Array.from({ length: periods }, (_, period) => switched.map((flags) => flags[period]).join(""));
}

/** With positive reactances alone a network is never singular, but for rounding. */
function singularCause(grid: Grid, { bus, period }: SingularNetwork): string {
  const lines = linesOutwardFrom(grid, grid.buses[bus].name, period);
  const negative = lines.filter(({ reactance }) => reactance < 0).map(({ name }) => name);
  if (negative.length > 0)
    return `reactances around a loop cancel, so its flows are undefined. The nearest lines with a negative one: ${quoteSome(negative)}.`;
  const bySize = lines.toSorted((a, b) => a.reactance - b.reactance);
  const [least, most] = [bySize[0], bySize.at(-1)!].map((line) => `${line.reactance} (${quote(line.name)})`);
  return `reactances range from ${least} to ${most}, too widely for the flows to be worked out.`;
}

/** Lines or links by the bus at either end. */
export function byEnd<T extends { from: string; to: string }>(lines: T[]): Map<string, T[]> {
  const linesAt = new Map<string, T[]>();
  for (const line of lines)
    for (const bus of [line.from, line.to]) if (!linesAt.get(bus)?.push(line)) linesAt.set(bus, [line]);
  return linesAt;
}

/** The lines in service in a bus's island, nearest first. */
function linesOutwardFrom({ lines = [] }: Grid, start: string, period: number): Line[] {
  const linesAt = byEnd(lines.filter(({ inService }) => at(inService, period, 1)));
  const [reached, found] = [new Set([start]), new Set<Line>()];
  for (const bus of reached)
    for (const line of linesAt.get(bus) ?? []) {
      found.add(line);
      reached.add(line.from).add(line.to);
    }
  return [...found];
}
