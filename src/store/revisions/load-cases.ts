import type { Case, Horizon } from "../../model/case.ts";
import type { Transaction } from "../database/index.ts";
import { notFound } from "../errors.ts";
import type { Revision } from "../generated/client.ts";
import { present } from "./array-columns.ts";
import { loadGrids } from "./grid-lists.ts";
import { caseLists, loadItems } from "./load-items.ts";

export function horizonOf({ periods, periodMinutes, durationsMinutes, labels, start }: Revision): Horizon {
  return present({
    periods,
    periodMinutes,
    durationsMinutes: durationsMinutes as number[] | null,
    labels: labels as string[] | null,
    start,
  });
}

/** Each revision's case exactly as it was stored, in the order of the ids. */
export async function loadCases(tx: Transaction, revisionIds: string[]): Promise<Case[]> {
  const rows = await tx.revision.findMany({ where: { id: { in: revisionIds } } });
  const revisions = revisionIds.map((id) => rows.find((row) => row.id === id) ?? notFound("revision", id));
  const cases = revisions.map((revision): Case =>
    present({
      $schema: revision.schemaUrl,
      formatVersion: 1 as const,
      name: revision.name,
      description: revision.description,
      currency: revision.currency,
      valueTravellingWater: revision.valueTravellingWater,
      horizon: horizonOf(revision),
      subsystems: [],
    }),
  );
  for (const list of caseLists) {
    for (const [i, items] of (await loadItems(tx, list, revisionIds)).entries()) {
      if (items.length > 0 || revisions[i].emptyLists.includes(list))
        Object.assign(cases[i], { [list]: items });
    }
  }
  for (const [i, grid] of (await loadGrids(tx, revisions)).entries()) if (grid) cases[i].grid = grid;
  return cases;
}

export async function loadCase(tx: Transaction, revisionId: string): Promise<Case> {
  return (await loadCases(tx, [revisionId]))[0];
}
