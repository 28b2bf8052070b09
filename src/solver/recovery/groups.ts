import type { BundleResult } from "../dual/bundle.ts";
import type { Group } from "../dual/group.ts";
import { NO_RESTRICTIONS, type Relaxation, workingGap } from "../dual/relaxation.ts";
import type { Prices } from "../formulation/rows.ts";
import { fractionalUnits, heaviestStates } from "./commitments.ts";
import { dive } from "./dive.ts";
import { Explorer, type ExplorerSettings } from "./explorer.ts";
import { randomStream } from "./random.ts";
import { Tree } from "./tree.ts";

/** All groups together may be left this share of the target gap from their optimum. */
const SHARE_OF_GAP = 0.1;
/** Groups keep their states unless these cost this many times what their prices promised, and this share of the gap. */
const [TIMES_PROMISED, FURTHER_SHARE_OF_GAP] = [3, 0.5];
/** Counted work for the trees of all groups, and the most for one. */
const [WORK_FOR_TREES, WORK_FOR_A_TREE] = [1.5, 0.5];
/** Of a unit's mix, the heaviest first. */
const COMMITMENTS_TRIED = 4;
/** A group's net cost is a difference of large sums, so its LPs are solved closer than the case's gap asks. */
const GROUP_GAP = 1e-4;

/** What searching the groups one by one, at fixed prices for all else, has shown. */
interface GroupFindings {
  /** The best whole states found, by unit. */
  states: Map<number, Uint8Array>;
  /** What those states lose against the groups' relaxations. */
  loss: number;
}

class GroupExplorer extends Explorer {
  best?: { cost: number; states: Uint8Array[] };

  constructor(
    relaxation: Relaxation,
    readonly settings: ExplorerSettings,
    /** A solution must be this much cheaper to count. */
    private readonly slack: number,
  ) {
    super(relaxation);
  }

  cutoff(): number {
    return (this.best?.cost ?? Infinity) - this.slack;
  }

  /** With whole states the master's own solution is a real one. */
  async complete(): Promise<void> {
    const { master } = this.relaxation;
    if (master.objective < (this.best?.cost ?? Infinity))
      this.best = { cost: master.objective, states: heaviestStates(master) };
  }

  completeLeaf(): Promise<void> {
    return this.complete();
  }

  /**
   * Fixes one unit after another at the best of the whole commitments in its mix. Rounding period by period makes like
   * units take turns, where one of them should simply stay off. The master must hold the root's solution.
   */
  async diveByUnits(prices: Prices): Promise<void> {
    const { master } = this.relaxation;
    const fixed = new Map<number, Uint8Array>();
    const solveWith = (unit: number, state: Uint8Array): Promise<BundleResult> =>
      this.solve({ ...NO_RESTRICTIONS, units: new Map(fixed).set(unit, state) }, prices, this.cutoff());
    for (let open = fractionalUnits(master); open.length > 0; open = fractionalUnits(master)) {
      const present = heaviestStates(master);
      for (const unit of present.keys())
        if (!open.some((each) => each.unit === unit)) fixed.set(unit, present[unit]);
      const { unit, commitments } = open.reduce((a, b) =>
        b.commitments[0].weight > a.commitments[0].weight ? b : a,
      );
      let best: { cost: number; state: Uint8Array } | undefined;
      for (const { state } of commitments.slice(0, COMMITMENTS_TRIED)) {
        const { balanced, stop } = await solveWith(unit, state);
        if (balanced && stop !== "CUT_OFF" && master.objective < (best?.cost ?? Infinity))
          best = { cost: master.objective, state };
      }
      if (!best || !(await solveWith(unit, best.state)).balanced) return;
      fixed.set(unit, best.state);
    }
    await this.complete();
  }

  protected override get allowance(): number {
    return this.slack / 2;
  }
}

/** Dives in each group that the master's solution leaves fractional, by itself, and then searches its tree. */
async function searchGroups(
  whole: Relaxation,
  all: readonly Group[],
  prices: Prices,
  gap: number,
): Promise<GroupFindings> {
  const fractional = new Set(fractionalUnits(whole.master).map(({ unit }) => unit));
  const groups = all.filter(({ units }) => units.some((unit) => fractional.has(unit)));
  const outsidePaid = whole.paidFromOutside(prices);
  const slack =
    (SHARE_OF_GAP * gap * whole.master.operatingCost()) / groups.length + 1e-6 * whole.bench.priceScale;
  const findings: GroupFindings = { states: new Map(), loss: 0 };
  if (groups.length === 0) return findings;
  // A group that is whole already stays so. Left free, it would take up the fractions of the others.
  const present = heaviestStates(whole.master);
  for (const unit of all.filter((group) => !groups.includes(group)).flatMap(({ units }) => units))
    findings.states.set(unit, present[unit]);
  let workLeft = WORK_FOR_TREES;
  for (const [index, group] of groups.entries()) {
    const { relaxation, prices: rootPrices } = await group.at(outsidePaid);
    const explorer = new GroupExplorer(relaxation, { rootPrices, gap: Math.min(gap, GROUP_GAP) }, slack);
    const root = await explorer.solve(NO_RESTRICTIONS, rootPrices, Infinity, true);
    if (!root.balanced) continue;
    const relaxed = relaxation.master.objective;
    await explorer.diveByUnits(root.prices);
    if (
      explorer.cutoff() > relaxed &&
      (await explorer.solve(NO_RESTRICTIONS, root.prices, Infinity)).balanced
    )
      await dive(explorer, root.prices);
    const tree = new Tree(explorer, NO_RESTRICTIONS, {
      bound: root.bound,
      share: 0,
      proving: true,
      random: randomStream(index),
    });
    const began = explorer.work;
    if (explorer.cutoff() > relaxed)
      await tree.explore(began + Math.min(WORK_FOR_A_TREE, (3 * workLeft) / (groups.length - index + 2)));
    workLeft -= explorer.work - began;
    if (!explorer.best) continue;
    explorer.best.states.forEach((state, k) => findings.states.set(group.units[k], state));
    findings.loss += Math.max(0, explorer.best.cost - relaxed);
  }
  return findings;
}

/** Fixes the groups at the whole states that each finds by itself. Returns the prices of the master's new solution. */
export async function settleGroups(
  lane: Explorer,
  groups: readonly Group[],
  prices: Prices,
): Promise<Prices> {
  const { relaxation } = lane;
  const gap = workingGap(relaxation, lane.settings.gap);
  const { master } = relaxation;
  const { states, loss } = await searchGroups(relaxation, groups, prices, gap);
  if (states.size === 0) return prices;
  const acceptable =
    master.objective + TIMES_PROMISED * loss + FURTHER_SHARE_OF_GAP * gap * master.operatingCost();
  const fixed = await lane.solve({ ...NO_RESTRICTIONS, units: states }, prices, acceptable);
  return fixed.balanced && fixed.stop !== "CUT_OFF"
    ? fixed.prices
    : (await lane.solve(NO_RESTRICTIONS, prices, Infinity)).prices;
}
