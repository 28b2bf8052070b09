import { Formulation, type Rule } from "../formulation/formulation.ts";
import { Items } from "../formulation/items.ts";
import type { System } from "../system/index.ts";
import { balance } from "./balance.ts";
import { calm } from "./calm.ts";
import { congestion } from "./congestion.ts";
import { type Cover, covers } from "./covers.ts";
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

/** The relaxation and the dispatch share their rows. */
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
export function relaxedFormulation(system: System, found: readonly Cover[] = []): Formulation {
  const items = new Items(system);
  return new Formulation(items, [head, hydroStarts, covers(found)], new Formulation(items, COMMON_RULES));
}

/** The rows of the dispatch, in which every unit's state is settled, over the same quantities. */
export function dispatchFormulation({ items, base }: Formulation, priceScale: number): Formulation {
  return new Formulation(items, [unitLimits, plantLimits, calm(priceScale)], base);
}

/** The rows among a few thermal units, for which the rest of a system is only prices. */
export function groupFormulation(system: System, isPaid: IsPaid): Formulation {
  return new Formulation(new Items(system), [sharedLimits, configurations, outside(isPaid)]);
}
