import { Args, Ctx, Float, InputType, Int } from "type-graphql";
import type { Bus, Line } from "../../model/case.ts";
import { expand, type Series } from "../../model/series.ts";
import { pageOf, searching } from "../../planning/pages.ts";
import type { Revision } from "../../store/generated/client.ts";
import type { Context } from "../context.ts";
import { hasGrid, loadBusDemandMw, loadGridList } from "../loaders/grid.ts";
import { connectionType, PageArgs } from "../paging/connection.ts";
import { listConnection, rangeOf } from "../paging/list-page.ts";
import { GRID_LIST_COST, listCost, pageCost, SERIES_COST, TYPICAL_LENGTH } from "../schema-parts/costs.ts";
import { Maybe, MaybeParam } from "../schema-parts/decorators.ts";
import { addGetter, addMethod } from "../schema-parts/define-class.ts";
import { named, type Names, NamesParam } from "../schema-parts/named.ts";
import { itemTypes, type ItemView } from "./item-types.ts";

// The fields that read a grid's lists, which are too long to load with the case or to answer whole.

@InputType({ description: "Which buses to list. Each field that is given narrows the list." })
class BusFilter {
  @Maybe(() => [String], "Only those with these names.") names?: Names;
  @Maybe(() => String, "Words that must all be in the name, whatever their case and accents.")
  search?: string | null;
  @Maybe(() => String, "Only those of this subsystem.") subsystem?: string | null;
  @Maybe(() => Boolean, "Only those that have demand in some period, or only those that never do.")
  hasDemand?: boolean | null;
}

@InputType({ description: "Which lines to list. Each field that is given narrows the list." })
class LineFilter {
  @Maybe(() => [String], "Only those with these names.") names?: Names;
  @Maybe(
    () => String,
    "Words that must all be in the line's name or its buses', whatever their case and accents.",
  )
  search?: string | null;
  @Maybe(() => String, "Only those with an end at this bus.") bus?: string | null;
  @Maybe(() => Boolean, "Only those that are out of service in some period, or only those that never are.")
  hasOutage?: boolean | null;
}

function filterBuses(buses: Bus[], { names, search, subsystem, hasDemand }: BusFilter): Bus[] {
  const matches = searching(search);
  return named(buses, names).filter(
    (bus) =>
      (subsystem == null || bus.subsystem === subsystem) &&
      (hasDemand == null || [bus.demandMw].flat().some(Boolean) === hasDemand) &&
      matches(bus.name),
  );
}

function filterLines(lines: Line[], { names, search, bus, hasOutage }: LineFilter): Line[] {
  const matches = searching(search);
  return named(lines, names).filter(
    ({ name, from, to, inService }) =>
      (bus == null || from === bus || to === bus) &&
      (hasOutage == null || [inService].flat().includes(0) === hasOutage) &&
      matches(name, from, to),
  );
}

/** The case's own items have its revision for a parent. */
const revisionOf = ({ parent }: ItemView): Revision => parent!.source as unknown as Revision;

function addPagedList<Item extends Bus | Line, Filter extends object>(
  list: "buses" | "lines",
  filterType: new () => Filter,
  filter: (items: Item[], filter: Filter) => Item[],
): void {
  const { name, output } = itemTypes[list];
  const page = connectionType(name, () => output);
  addMethod(
    itemTypes.grid.output,
    list,
    [() => page, `Its ${list}, in the case's order.`, { complexity: pageCost(GRID_LIST_COST) }],
    [
      Ctx() as ParameterDecorator,
      Args(() => PageArgs) as ParameterDecorator,
      MaybeParam("filter", () => filterType, `Which ${list}. By default all.`),
    ],
    async (grid, { loads }: Context, args: PageArgs, wanted: Filter | null | undefined) => {
      const range = rangeOf(name, args);
      const all = (await loadGridList(loads, list, revisionOf(grid))) as Item[];
      const found = pageOf(wanted ? filter(all, wanted) : all, range);
      return listConnection(name, {
        ...found,
        items: found.items.map((item) => new output(item, grid.periodCount)),
      });
    },
  );
}

addPagedList("buses", BusFilter, filterBuses);
addPagedList("lines", LineFilter, filterLines);

addGetter(
  itemTypes.grid.output,
  "busCount",
  [() => Int, "How many buses it has."],
  (grid) => revisionOf(grid).busCount,
);
addGetter(
  itemTypes.grid.output,
  "lineCount",
  [() => Int, "How many lines it has."],
  (grid) => revisionOf(grid).lineCount,
);

addMethod(
  itemTypes.grid.output,
  "links",
  [
    () => [itemTypes.links.output],
    "Its direct-current links.",
    { complexity: listCost(TYPICAL_LENGTH.links) },
  ],
  [Ctx() as ParameterDecorator, NamesParam()],
  async (grid, { loads }: Context, names: Names) =>
    named(await loadGridList(loads, "links", revisionOf(grid)), names).map(
      (link) => new itemTypes.links.output(link, grid.periodCount),
    ),
);

addMethod(
  itemTypes.subsystems.output,
  "demandMw",
  [
    () => [Float],
    "Load to be met; with a grid, the sum over its buses. In MW. One value a period.",
    { complexity: SERIES_COST },
  ],
  [Ctx() as ParameterDecorator],
  (view, { loads }: Context) =>
    hasGrid(revisionOf(view))
      ? loadBusDemandMw(loads, revisionOf(view), view.source.name as string)
      : expand(view.source.demandMw as Series | undefined, view.periodCount),
);
