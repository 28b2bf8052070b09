import type { Case } from "../../model/case.ts";
import { type CaseList, caseLists, type ItemOf, loadItems } from "../../store/revisions/load-items.ts";
import { loadCases } from "../../store/revisions/load-cases.ts";
import type { Loader, Loads } from "./loads.ts";

export const caseOfRevision: Loader<string, Case> = loadCases;

const listLoaders = Object.fromEntries(
  caseLists.map((list): [CaseList, Loader<string, unknown>] => [
    list,
    (database, ids) => loadItems(database, list, ids),
  ]),
);

export function loadCaseList<L extends CaseList>(
  loads: Loads,
  list: L,
  revisionId: string,
): Promise<ItemOf<L>[]> {
  return loads.get(listLoaders[list], revisionId) as Promise<ItemOf<L>[]>;
}
