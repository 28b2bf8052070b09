import type { Conflict, ConflictKind } from "../../model/solve-result.ts";
import { periodRanges, quote } from "../../model/wording.ts";
import type { Relaxation } from "../dual/relaxation.ts";
import { type Master, SLACK_TOLERANCE } from "../master/master.ts";

const MAX_ROUNDS = 60;

const wordings: Partial<Record<ConflictKind, (name: string, amount: string, when: string) => string>> = {
  SUPPLY_SHORT: (name, amount, when) =>
    `Subsystem ${name} cannot meet its demand in ${when}: it lacks up to ${amount} MW.`,
  SUPPLY_SURPLUS: (name, amount, when) =>
    `Subsystem ${name} has up to ${amount} MW in ${when} that it can neither use nor export.`,
  RESERVE_SHORT: (name, amount, when) => `Spinning reserve ${name} lacks up to ${amount} MW in ${when}.`,
  WATER_SHORT: (name, amount, when) =>
    `Reservoir ${name} lacks ${amount} hm³ in ${when} to keep its minimum volume and outflow.`,
  WATER_SURPLUS: (name, amount, when) =>
    `Reservoir ${name} gets ${amount} hm³ in ${when} that it can neither hold nor release.`,
};

/** Leaves the master at the solution that misses its rows by least. */
async function minimiseShortfall(relaxation: Relaxation): Promise<void> {
  const { master, bench } = relaxation;
  const { firstReserveRow, firstWaterRow, system } = bench.network;
  const penalty = 300 * bench.dearestPrice;
  // Of equal misses, blame reserve before demand, and water only when nothing else will do. A reservoir is blamed
  // where its limit is met: as late, and as far downstream, as possible.
  master.setBox((row) => {
    if (row < firstWaterRow) return row < firstReserveRow ? [-penalty, penalty] : [0, penalty / 2];
    const slot = row - firstWaterRow;
    const order = system.upstreamFirst.indexOf(Math.floor(slot / system.periods)) / system.reservoirs.length;
    const price = 20 * penalty * (2 - order / 2 - (slot % system.periods) / system.periods / 2);
    return [-price, price];
  });
  for (let round = 1; ; round++) {
    await master.solve();
    const { cuts, value, margin, unsound } = await relaxation.evaluate(master.prices(), 1e-5 * penalty);
    const settled = !unsound && master.objective - margin - value < 1e-4 * penalty;
    if (settled || round === MAX_ROUNDS || cuts.filter((cut) => cut()).length === 0) return;
  }
}

function readConflicts(master: Master): Conflict[] {
  const { firstReserveRow, firstWaterRow, system } = master.network;
  const { source, periods, hm3PerM3s } = system;
  const read = (
    kind: ConflictKind,
    sign: number,
    firstRow: number,
    items: { name: string }[] = [],
  ): Conflict[] =>
    items.flatMap(({ name }, index) => {
      const misses = Array.from(
        { length: periods },
        (_, t) => sign * master.shortfall(firstRow + index * periods + t),
      );
      const missed = [...misses.keys()].filter((t) => misses[t] > SLACK_TOLERANCE);
      if (missed.length === 0) return [];
      const totalHm3 = missed.reduce((sum, t) => sum + misses[t] * hm3PerM3s, 0);
      const amount = Number((kind.startsWith("WATER") ? totalHm3 : Math.max(...misses)).toPrecision(6));
      const when = missed.map((t) => t + 1);
      return {
        kind,
        name,
        periods: when,
        amount,
        message: wordings[kind]!(quote(name), String(amount), periodRanges(when)),
      };
    });
  // A water row is short when more must flow into it than the case gives, so its signs are the other way round.
  return [
    ...read("WATER_SHORT", -1, firstWaterRow, source.reservoirs),
    ...read("WATER_SURPLUS", 1, firstWaterRow, source.reservoirs),
    ...read("SUPPLY_SHORT", 1, 0, source.subsystems),
    ...read("SUPPLY_SURPLUS", -1, 0, source.subsystems),
    ...read("RESERVE_SHORT", 1, firstReserveRow, source.spinningReserves),
  ];
}

/** The least that would have to give for the relaxation, under its present restrictions, to have a solution. */
export async function shortfallConflicts(relaxation: Relaxation): Promise<Conflict[]> {
  await minimiseShortfall(relaxation);
  return readConflicts(relaxation.master);
}
