import { NO_RESTRICTIONS } from "../dual/relaxation.ts";
import type { Choice } from "../subproblems/hydro/projection.ts";
import type { System } from "../system/index.ts";
import type { Candidate } from "./completion.ts";
import type { Lane } from "./lane.ts";
import { calmAllowance, switchingCost } from "./rounding/switching.ts";

/** Each try is a whole dispatch. In a larger system no one plant moves the prices, and the rounding sees these moves itself. */
const MOST_SLOTS = 200;
/** It ends after so many tries in a row that gain nothing. */
const PATIENCE = 5;

/** Periods in which a plant keeps its units, as slots; `to` is excluded. */
interface Run {
  from: number;
  to: number;
}

/** By slot: the slot whose choice it takes. */
type Move = Map<number, number>;

function choicesOf({ reservoirs, periods }: System, { decisions, combinations }: Candidate): Choice[] {
  return combinations.map((index, slot) => {
    const [reservoir, t] = [Math.floor(slot / periods), slot % periods];
    const { unitGroups, spillM3s } = decisions.reservoirs[reservoir];
    const units = unitGroups.flatMap((group) => group.units);
    const total = (key: "flowM3s" | "mw"): number => units.reduce((sum, unit) => sum + unit[key][t], 0);
    const combination = reservoirs[reservoir].model.combinations[index];
    return {
      combination,
      turbinedM3s: total("flowM3s"),
      outflowM3s: total("flowM3s") + spillM3s[t],
      mw: total("mw"),
    };
  });
}

function runsOf(choices: Choice[], periods: number): Run[] {
  const runs: Run[] = [];
  choices.forEach(({ combination }, slot) => {
    if (slot % periods > 0 && combination === choices[slot - 1].combination) runs[runs.length - 1].to++;
    else runs.push({ from: slot, to: slot + 1 });
  });
  return runs;
}

const slotsOf = ({ from, to }: Run): number[] => Array.from({ length: to - from }, (_, k) => from + k);

/** A run takes the units of the one before or after it: alone, or with every plant that changes at the same times. */
function flattenings(runs: Run[], periods: number): Move[] {
  return runs.flatMap((run) => {
    const together = runs.filter(
      ({ from, to }) => from % periods === run.from % periods && to - from === run.to - run.from,
    );
    const sides = [
      ...(run.from % periods > 0 ? [({ from }: Run): number => from - 1] : []),
      ...(run.to % periods > 0 ? [({ to }: Run): number => to] : []),
    ];
    const groups = together.length > 1 && together[0] === run ? [together, [run]] : [[run]];
    return sides.flatMap((side) =>
      groups.map(
        (group): Move => new Map(group.flatMap((each) => slotsOf(each).map((slot) => [slot, side(each)]))),
      ),
    );
  });
}

/** A run trades places with its neighbour, which keeps the water used and joins each to the run beyond. */
function exchanges(runs: Run[], periods: number): Move[] {
  return runs.slice(1).flatMap((second, k) => {
    if (second.from % periods === 0) return [];
    const first = runs[k];
    return new Map(
      [...slotsOf(second), ...slotsOf(first)].map((source, offset) => [first.from + offset, source]),
    );
  });
}

/** Rearrangements of the best schedule's units that switch less, the calmest first. */
function calmerChoices({ relaxation, best, settings }: Lane): Choice[][] {
  const { system } = relaxation.bench.formulation;
  const choices = choicesOf(system, best!);
  const runs = runsOf(choices, system.periods);
  const switching = (some: Choice[]): number =>
    switchingCost(
      system,
      some.map(({ combination }) => combination),
      settings.token,
    );
  const isOpen = ({ combination }: Choice, slot: number): boolean =>
    relaxation.slots[slot].frontier.bands.some((band) => band.combination === combination);
  const now = switching(choices);
  return [...exchanges(runs, system.periods), ...flattenings(runs, system.periods)]
    .map((move) => choices.map((own, slot) => choices[move.get(slot) ?? -1] ?? own))
    .map((moved) => ({ moved, cost: switching(moved) }))
    .filter(({ moved, cost }) => cost < now && moved.every(isOpen))
    .sort((a, b) => a.cost - b.cost)
    .map(({ moved }) => moved);
}

/**
 * Joins the short runs of a small case's plants, within the allowance for calm. A plant that moves the price sees its own
 * periods as dear and the others as cheap, so no rounding at fixed prices finds that they could trade places.
 */
export async function calmDown(lane: Lane): Promise<void> {
  const {
    relaxation,
    settings: { gap, rootPrices },
  } = lane;
  const first = lane.best;
  if (!first || relaxation.slots.length > MOST_SLOTS || !relaxation.restrict(NO_RESTRICTIONS, rootPrices))
    return;
  let options = calmerChoices(lane);
  if (options.length === 0) return;
  const cost = first.cost.total - relaxation.bench.formulation.initialFutureCost;
  const withinGap = lane.gapReached
    ? Math.max(cost, lane.bound + 0.99 * gap * first.operatingCost)
    : Infinity;
  const mostCost =
    Math.min(withinGap, cost + calmAllowance(gap) * first.operatingCost) + 1e-7 * relaxation.bench.priceScale;
  await lane.solve(NO_RESTRICTIONS, rootPrices, Infinity);
  for (let tried = 0; tried < Math.min(PATIENCE, options.length);) {
    const before = lane.best!;
    await lane.complete(rootPrices, true, { states: before.states, choices: options[tried++], mostCost });
    if (lane.best !== before) [options, tried] = [calmerChoices(lane), 0];
  }
}
