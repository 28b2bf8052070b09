import type { Formulation } from "../formulation/formulation.ts";
import type { RowSet } from "../formulation/rows.ts";
import type { Relaxation } from "./relaxation.ts";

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
interface Detail {
  kind?: "HEAD";
  /** At most about this many. */
  rows?: number;
  /** A plant's rows stay idle if their absence costs the bound less than this. */
  leastLoss: number;
}

/** The idle rows whose absence costs the bound most. */
export function costliestOmissions(
  relaxation: Relaxation,
  { kind, rows = Infinity, leastLoss }: Detail,
): Omission[] {
  return omissionsOf(relaxation)
    .filter(({ set, loss }) => loss >= leastLoss && set.kind === (kind ?? set.kind))
    .sort((a, b) => b.loss - a.loss)
    .slice(0, Math.floor(rows / relaxation.bench.formulation.system.periods));
}

/** Makes the master hold these rows. */
export function addDetail({ master, slots, bench }: Relaxation, chosen: Omission[]): void {
  const { periods } = bench.formulation.system;
  for (const { set } of chosen) {
    master.hold(
      set.rows.filter((row) => row !== undefined),
      set.kind === "HEAD" ? "ACTIVE" : "LAZY",
    );
    if (set.kind === "HEAD")
      for (const slot of slots.slice(set.item * periods, (set.item + 1) * periods)) slot.mixLevels();
  }
}

export function hasIdleRows({ master, bench }: Relaxation): boolean {
  return detailRows(bench.formulation).some((row) => master.lp.rows[row].mode === "IDLE");
}

/** The rows that a master may leave idle. */
export function detailRows(formulation: Formulation): number[] {
  return [...formulation.setsOf("HEAD"), ...formulation.setsOf("STARTS")].flatMap(({ rows }) => rows);
}
