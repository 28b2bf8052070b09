import type { Bus, Grid } from "../../model/case.ts";
import { demandMwOf } from "../../model/demand.ts";
import type { GridList } from "../../model/lists.ts";
import type { Revision } from "../../store/generated/client.ts";
import { loadGridLists } from "../../store/revisions/grid-lists.ts";
import type { Loader, Loads } from "./loads.ts";

const listById: Loader<string, unknown[]> = loadGridLists;

export function hasGrid(revision: Revision): boolean {
  return revision.busesId !== null;
}

/** One of the lists of a revision's grid; empty if there is none. Revisions that share a list read it once. */
export async function loadGridList<L extends GridList>(
  loads: Loads,
  list: L,
  revision: Revision,
): Promise<NonNullable<Grid[L]>> {
  return ((await loads.find(listById, revision[`${list}Id`])) ?? []) as NonNullable<Grid[L]>;
}

/** The sum of the demand at a subsystem's buses, by period. */
export async function loadBusDemandMw(
  loads: Loads,
  revision: Revision,
  subsystem: string,
): Promise<number[]> {
  const buses: Bus[] = await loadGridList(loads, "buses", revision);
  const grid = { buses: buses.filter((bus) => bus.subsystem === subsystem) };
  const { periods, periodMinutes } = revision;
  return demandMwOf({ subsystems: [{ name: subsystem }], grid, horizon: { periods, periodMinutes } })[0];
}
