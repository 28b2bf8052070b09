import { Formulation, type Rule } from "../formulation/formulation.ts";
import { Items } from "../formulation/items.ts";
import type { System } from "../system/index.ts";
import { balance } from "./balance.ts";
import { calm } from "./calm.ts";
import { congestion } from "./congestion.ts";
import { configurations, reversiblePumps } from "./either-or.ts";
import { futureCost } from "./future-cost.ts";
import { head } from "./head.ts";
import { hydroStarts } from "./hydro-starts.ts";
import { sharedLimits, unitLimits } from "./limits.ts";
import { type IsPaid, outside } from "./outside.ts";
import { plantLimits } from "./plant-limits.ts";
import { reserve } from "./reserve.ts";
import { storage } from "./storage.ts";
import { water } from "./water.ts";

/** They come first in both formulations, so that their rows have the same numbers in each. */
const COMMON_RULES: Rule[] = [
  balance,
  reserve,
  water,
  storage,
  futureCost,
  sharedLimits,
  configurations,
  reversiblePumps,
  congestion,
];

/** The rows that the Lagrangian relaxation prices. */
export function relaxedFormulation(system: System): Formulation {
  return new Formulation(new Items(system), [...COMMON_RULES, head, hydroStarts]);
}

/** The rows of the dispatch, in which every unit's state is settled, over the same quantities. */
export function dispatchFormulation({ items }: Formulation, priceScale: number): Formulation {
  return new Formulation(items, [...COMMON_RULES, unitLimits, plantLimits, calm(priceScale)]);
}

/** The rows among a few thermal units, for which the rest of a system is only prices. */
export function groupFormulation(system: System, isPaid: IsPaid): Formulation {
  return new Formulation(new Items(system), [sharedLimits, configurations, outside(isPaid)]);
}

/** How many rows two formulations of the same items share. */
export function commonRowCount(one: Formulation, other: Formulation): number {
  const differs = one.rows.findIndex(({ set }, row) => set.kind !== other.rows[row]?.set.kind);
  return differs < 0 ? one.rows.length : differs;
}
