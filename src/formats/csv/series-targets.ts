import type { Case } from "../../model/case.ts";
import { isGridList, listIn } from "../../model/lists.ts";
import { SERIES_KINDS, type SeriesKind } from "../../model/series-kinds.ts";
import { shareDemand } from "../../model/share-demand.ts";
import { Findings } from "../../model/validation/problem.ts";
import { quote } from "../../model/wording.ts";
import type { ReadCase } from "../read-case.ts";
import { Places } from "../table/places.ts";
import type { SeriesColumn } from "../table/read-series.ts";

/** An item whose series a file may replace. */
export interface Target {
  name: string;
  list: (typeof SERIES_KINDS)[SeriesKind]["list"] | "buses";
  index: number;
}

/** On a grid, demand may be given by bus too. A subsystem comes first, so it wins a name that both have. */
export function targetsOf(source: Case, kind: SeriesKind): { noun: string; targets: Target[] } {
  const { list, noun } = SERIES_KINDS[kind];
  const byBus = kind === "DEMAND" && source.grid !== undefined;
  const lists: Target["list"][] = byBus ? [list, "buses"] : [list];
  return {
    noun: byBus ? `${noun} or bus` : noun,
    targets: lists.flatMap((list) =>
      (listIn(source, list) ?? []).map(({ name }, index) => ({ name, list, index })),
    ),
  };
}

/** Leaves `source` as it is. Throws `CaseError`, with the cell of each value that the case cannot take. */
export function withColumns(
  source: Case,
  kind: SeriesKind,
  columns: SeriesColumn<Target>[],
  warnings: Findings,
): ReadCase {
  const { field } = SERIES_KINDS[kind];
  const draft = { ...source, ...(source.grid && { grid: { ...source.grid } }) };
  for (const list of new Set(targetsOf(source, kind).targets.map((target) => target.list)))
    Object.assign(isGridList(list) ? draft.grid! : draft, {
      [list]: listIn(source, list)!.map((item) => ({ ...item })),
    });

  const [places, problems] = [new Places(), new Findings()];
  for (const column of columns) {
    const { name, list, index } = column.item;
    if (list === "subsystems" && draft.grid) {
      const refusal = overlapOf(draft, name, columns) ?? shareDemand(draft, name, column.values);
      if (refusal) problems.add("CONFLICTING_FIELDS", [], refusal, column.place);
    } else {
      Object.assign(listIn(draft, list)![index], { [field]: column.values });
      places.set([...(isGridList(list) ? ["grid"] : []), list, index, field], column);
    }
  }
  problems.throwIfAny();
  return places.validate(draft, warnings);
}

function overlapOf({ grid }: Case, subsystem: string, columns: SeriesColumn<Target>[]): string | undefined {
  const own = columns.find(
    ({ item }) => item.list === "buses" && grid!.buses[item.index].subsystem === subsystem,
  );
  return (
    own &&
    `The file gives the demand of ${quote(subsystem)} and, in ${own.place}, that of its bus ${quote(own.item.name)}. Give one or the other.`
  );
}
