import type { Case } from "../../../../model/case.ts";
import { forebayM, HM3_PER_M3S_HOUR, MW_PER_M3S_M, tailraceM } from "../../../../model/physics.ts";
import { groupBy } from "../../../../model/group-by.ts";

/** Under 1, because an operator breaks a limit before shedding load; near it, to be dearer than any thermal plant. */
const SHARE_OF_DEFICIT_COST = 0.8;
/** A tie between contracts is an account, and breaking it would make power from nothing: dearer than deficit. */
const TIE_SHARE_OF_DEFICIT_COST = 2;
/** A low dam's, so that a limit on water that passes no turbine still counts. */
const LEAST_MW_PER_M3S = 0.1;

/** What it costs to break a deck's limits. Decks do not say, so all follow from the cost of deficit. */
export class Penalties {
  readonly deficitCost: number;
  readonly perMwh: number;
  readonly perTiedMwh: number;
  private readonly ownMwPerM3s = new Map<string, number>();
  private readonly routes: Map<string, { to: string }[]>;
  private readonly known = new Map<string, number>();

  constructor({
    subsystems,
    reservoirs = [],
    channels = [],
  }: Pick<Case, "subsystems" | "reservoirs" | "channels">) {
    this.deficitCost = Math.max(...subsystems.map(({ deficitCost = 0 }) => deficitCost));
    this.perMwh = rounded(SHARE_OF_DEFICIT_COST * this.deficitCost);
    this.perTiedMwh = rounded(TIE_SHARE_OF_DEFICIT_COST * this.deficitCost);
    for (const { name, plant, initialVolumeHm3 } of reservoirs) {
      if (!plant) continue;
      const headM = forebayM(plant, initialVolumeHm3) - tailraceM(plant, 0);
      this.ownMwPerM3s.set(name, MW_PER_M3S_M * plant.unitGroups![0].efficiency[0] * Math.max(0, headM));
    }
    const rivers = reservoirs.flatMap(({ name, downstream }) =>
      downstream ? [{ from: name, to: downstream.reservoir }] : [],
    );
    this.routes = groupBy([...rivers, ...channels], ({ from }) => from);
  }

  /** What a m³/s generates from a reservoir down to the sea, by its best way. */
  mwPerM3s(reservoir: string): number {
    let best = this.known.get(reservoir);
    if (best === undefined) {
      best = 0;
      const seen = new Set([reservoir]);
      const open: [string, number][] = [[reservoir, 0]];
      for (const [name, aboveMw] of open) {
        const mw = aboveMw + (this.ownMwPerM3s.get(name) ?? 0);
        best = Math.max(best, mw);
        for (const { to } of this.routes.get(name) ?? [])
          if (seen.size < seen.add(to).size) open.push([to, mw]);
      }
      this.known.set(reservoir, best);
    }
    return Math.max(LEAST_MW_PER_M3S, best);
  }

  /** For each m³/s and hour. */
  perM3s(reservoir: string): number {
    return rounded(this.perMwh * this.mwPerM3s(reservoir));
  }

  /** For each hm³ and hour: an hour beyond the limit costs what that water would as a flow. */
  perHm3(reservoir: string): number {
    return rounded(this.perM3s(reservoir) / HM3_PER_M3S_HOUR);
  }
}

function rounded(penalty: number): number {
  return Number(penalty.toPrecision(3));
}
