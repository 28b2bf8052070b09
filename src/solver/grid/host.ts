import type { Formulation } from "../formulation/formulation.ts";
import type { RuleRow } from "../formulation/rows.ts";
import type { LinearProgram } from "../lp/linear-program.ts";
import type { Column } from "../lp/parts.ts";

/** What the grid needs of the programme that it is part of. */
export interface Host {
  readonly lp: LinearProgram;
  readonly formulation: Formulation;
  /** By quantity. */
  readonly variables: ReadonlyMap<number, Column>;
  /** Adds an active row with its slack, and returns its number. */
  addLateRow(rule: RuleRow): number;
}
