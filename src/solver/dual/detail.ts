import type { Formulation } from "../formulation/formulation.ts";
import type { RowSet } from "../formulation/rows.ts";
import type { Relaxation } from "./relaxation.ts";

/** The starts of plants under this share of the mean size move no price, and their rows would double the time. */
const SMALL_PLANT = 0.3;

/** Idle rows of one plant, and what the bound is thought to lose without them. */
interface Omission {
  set: RowSet;
  loss: number;
}

/** In the master's last solution, and the last evaluation that was a proof. */
function omissionsOf({ master, slots, bench: { formulation } }: Relaxation): Omission[] {
  const {
    rows,
    system: { periods },
  } = formulation;
  const values = master.values();
  const isIdle = (set: RowSet): boolean => set.rows.some((row) => master.lp.rows[row].mode === "IDLE");
  const startCost = (row: number): number =>
    rows[row].penalty * Math.max(0, formulation.valueOf(row, values) - rows[row].upper);
  return [
    ...formulation.setsOf("HEAD").map((set) => ({
      set,
      loss: slots
        .slice(set.item * periods, (set.item + 1) * periods)
        .reduce((sum, { headLoss }) => sum + headLoss, 0),
    })),
    ...formulation
      .setsOf("STARTS")
      .map((set) => ({ set, loss: set.rows.reduce((sum, row) => sum + startCost(row), 0) })),
  ].filter(({ set }) => isIdle(set));
}

/** Which idle rows to take on. */
export interface Detail {
  kinds?: RowSet["kind"][];
  /** At most about this many. */
  rows: number;
  /** A plant's rows stay idle if their absence costs the bound less than this. */
  leastLoss: number;
}

/** Makes the master hold the idle rows whose absence costs the bound most. Returns that cost; undefined if it found none. */
export function addDetail(relaxation: Relaxation, { kinds, rows, leastLoss }: Detail): number | undefined {
  const { master, slots, bench } = relaxation;
  const { periods } = bench.formulation.system;
  const chosen = omissionsOf(relaxation)
    .filter(({ set, loss }) => loss >= leastLoss && (kinds?.includes(set.kind) ?? true))
    .sort((a, b) => b.loss - a.loss)
    .slice(0, Math.floor(rows / periods));
  for (const { set } of chosen) {
    master.hold(
      set.rows.filter((row) => row !== undefined),
      set.kind === "HEAD" ? "ACTIVE" : "LAZY",
    );
    if (set.kind === "HEAD")
      for (const slot of slots.slice(set.item * periods, (set.item + 1) * periods)) slot.mixLevels();
  }
  return chosen.length > 0 ? chosen.reduce((sum, { loss }) => sum + loss, 0) : undefined;
}

/** The reservoirs of which the master holds any start rows. */
function plantsWithStartRows({ master, bench }: Relaxation): Set<number> {
  const held = bench.formulation
    .setsOf("STARTS")
    .filter(({ rows }) => rows.some((row) => master.lp.rows[row].mode !== "IDLE"));
  return new Set(held.map(({ item }) => item));
}

/** Makes the master hold the stand-ins for the start rows that are idle. False if there are none. */
export function addCapacityRows(relaxation: Relaxation): boolean {
  const { formulation } = relaxation.bench;
  const held = plantsWithStartRows(relaxation);
  const sets = formulation.setsOf("CAPACITY").filter(({ item }) => !held.has(item));
  const sizeMw = ({ item }: RowSet): number => formulation.system.reservoirs[item].model.allUnits.topMw;
  const meanMw = sets.reduce((sum, set) => sum + sizeMw(set), 0) / sets.length;
  // Most of them come to bind, so adding them lazily takes longer.
  for (const set of sets) if (sizeMw(set) >= SMALL_PLANT * meanMw) relaxation.master.hold(set.rows, "ACTIVE");
  return sets.length > 0;
}

/** Puts about so many start rows in the place of their stand-ins, the dearest plants first. False if none is left. */
export function addStartRows(relaxation: Relaxation, rows: number): boolean {
  const {
    master,
    bench: { formulation },
  } = relaxation;
  const { reservoirs, periods } = formulation.system;
  const held = plantsWithStartRows(relaxation);
  const costOf = (item: number): number =>
    reservoirs[item].source.plant!.unitGroups!.reduce(
      (sum, { count, startCost = 0 }) => sum + count * startCost,
      0,
    );
  const idle = formulation
    .setsOf("STARTS")
    .filter(({ item }) => !held.has(item))
    .sort((a, b) => costOf(b.item) - costOf(a.item));
  const chosen = new Set(idle.slice(0, Math.ceil(rows / periods)).map(({ item }) => item));
  for (const set of formulation.setsOf("CAPACITY")) if (chosen.has(set.item)) master.release(set.rows);
  for (const set of idle)
    if (chosen.has(set.item))
      master.hold(
        set.rows.filter((row) => row !== undefined),
        "ACTIVE",
      );
  return chosen.size > 0;
}

export function hasIdleRows({ master, bench }: Relaxation): boolean {
  return detailRows(bench.formulation).some((row) => master.lp.rows[row].mode === "IDLE");
}

/** The rows that a master may leave idle. */
export function detailRows(formulation: Formulation): number[] {
  return [...formulation.setsOf("HEAD"), ...formulation.setsOf("STARTS")].flatMap(({ rows }) => rows);
}
