import type { GridSchedule } from "../../model/schedule.ts";
import { prunedAmong } from "../../store/runs/pruned.ts";
import {
  type DispatchList,
  dispatchLists,
  type DispatchOf,
  loadDispatch,
  loadGridDispatch,
} from "../../store/schedules/load-dispatch.ts";
import type { Loader, Loads } from "./loads.ts";
import { nameFilter } from "./name-filter.ts";

interface Selection {
  runId: string;
  names: string[];
}

function listLoader(list: DispatchList): Loader<Selection, unknown> {
  return async (database, keys) => {
    const runIds = [...new Set(keys.map(({ runId }) => runId))];
    const items = await loadDispatch(database, list, runIds, nameFilter(keys));
    // Asked last, so that a list which is pruned meanwhile is not given in part.
    const pruned = await prunedAmong(database, runIds);
    return keys.map(({ runId }) => pruned.get(runId) ?? items.get(runId));
  };
}

const listLoaders = Object.fromEntries(dispatchLists.map((list) => [list, listLoader(list)]));

/** The dispatch of at least the named items, so that one plant's schedule does not read the whole system's. */
export function loadDispatchList<L extends DispatchList>(
  loads: Loads,
  list: L,
  selection: Selection,
): Promise<DispatchOf<L>[]> {
  return loads.get(listLoaders[list], selection) as Promise<DispatchOf<L>[]>;
}

/** What a run's schedule holds of its grid; undefined if its case has none. */
export const gridDispatchOfRun: Loader<string, GridSchedule | undefined> = async (database, runIds) => {
  const grids = await loadGridDispatch(database, runIds);
  const pruned = await prunedAmong(database, runIds);
  return runIds.map((runId) => pruned.get(runId) ?? grids.get(runId));
};
