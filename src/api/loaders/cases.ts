import type { Case } from "../../model/case.ts";
import { loadCases } from "../../store/revisions/load-cases.ts";
import { type CaseList, caseLists, type ItemOf, loadItems } from "../../store/revisions/load-items.ts";
import type { Names } from "../schema-parts/named.ts";
import type { Loader, Loads } from "./loads.ts";
import { nameFilter } from "./name-filter.ts";

export const caseOfRevision: Loader<string, Case> = loadCases;

interface Selection {
  revisionId: string;
  names: Names;
}

function listLoader(list: CaseList): Loader<Selection, unknown> {
  return (database, keys) =>
    loadItems(
      database,
      list,
      keys.map((key) => key.revisionId),
      nameFilter(keys),
    );
}

const listLoaders = Object.fromEntries(caseLists.map((list) => [list, listLoader(list)]));

/** At least the named items of a case's list; with no names, all. */
export function loadCaseList<L extends CaseList>(
  loads: Loads,
  list: L,
  selection: Selection,
): Promise<ItemOf<L>[]> {
  return loads.get(listLoaders[list], selection) as Promise<ItemOf<L>[]>;
}
