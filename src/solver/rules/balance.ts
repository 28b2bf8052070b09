import { at } from "../../model/series.ts";
import { feedsOf } from "../formulation/feeds.ts";
import type { Formulation } from "../formulation/formulation.ts";
import type { Terms } from "../formulation/quantities.ts";
import type { ConflictWording, RowSet } from "../formulation/rows.ts";
import type { SystemGrid } from "../system/grid.ts";

function conflictOf(noun: string): ConflictWording {
  return {
    blame: () => 1,
    rank: 2,
    under: [
      "SUPPLY_SHORT",
      (name, amount, when) =>
        `${noun} ${name} cannot meet its demand in ${when}: it lacks up to ${amount} MW.`,
    ],
    over: [
      "SUPPLY_SURPLUS",
      (name, amount, when) =>
        `${noun} ${name} has up to ${amount} MW in ${when} that it can neither use nor export.`,
    ],
  };
}

/** What must balance in one period: a subsystem, or an island. */
interface Area {
  set: RowSet;
  /** Over series, beginning with its deficit. */
  terms: Terms;
  demandMw: number;
}

/** The areas of a period, and the one that each place lies in. */
type Areas = (period: number) => { areas: Area[]; areaOf: (place: string) => Area };

function subsystemAreas(formulation: Formulation): Areas {
  const { items, system } = formulation;
  const { subsystems } = system.source;
  const conflict = conflictOf("Subsystem");
  const sets = subsystems.map(({ name }, item) =>
    formulation.addSet({ kind: "BALANCE", name, item, role: "MARKET", multiplier: "ENERGY", conflict }),
  );
  return (t) => {
    const areas = sets.map((set, index): Area => ({
      set,
      terms: [[items.deficits[index], 1]],
      demandMw: at(subsystems[index].demandMw, t),
    }));
    const byName = new Map(areas.map((area) => [area.set.name, area]));
    return { areas, areaOf: (place) => byName.get(place)! };
  };
}

function islandAreas(formulation: Formulation, grid: SystemGrid): Areas {
  const conflict = conflictOf("The island of bus");
  const sets = new Map(
    grid.references.map((item) => [
      item,
      formulation.addSet({
        kind: "BALANCE",
        name: grid.source.buses[item].name,
        item,
        role: "MARKET",
        conflict,
      }),
    ]),
  );
  return (t) => {
    const { references, islandOf } = grid.networks[t];
    const areas = references.map((bus): Area => ({
      set: sets.get(bus)!,
      terms: [[formulation.items.sheds.get(bus)!, 1]],
      demandMw: 0,
    }));
    grid.demandMw[t].forEach((mw, bus) => (areas[islandOf[bus]].demandMw += mw));
    return { areas, areaOf: (place) => areas[islandOf[grid.busAt.get(place)!]] };
  };
}

/** In each period, supply equals demand in each subsystem, or with a grid in each island. */
export function balance(formulation: Formulation): void {
  const { grid, hours } = formulation.system;
  const areasIn = grid ? islandAreas(formulation, grid) : subsystemAreas(formulation);
  const feeds = feedsOf(formulation.items);
  const rows = hours.flatMap((_, t) => {
    const { areas, areaOf } = areasIn(t);
    for (const { terms, shares } of feeds)
      for (const [place, share] of shares)
        for (const [series, mwEach] of terms) areaOf(place).terms.push([series, share * mwEach]);
    return areas.map((area) => ({ ...area, t }));
  });
  // A set's rows stay together, in the order of their periods.
  for (const { set, terms, demandMw, t } of rows.sort((a, b) => a.set.item - b.set.item))
    formulation.addRow(set, t, {
      terms: terms.map(([series, mwEach]) => [series + t, mwEach]),
      lower: demandMw,
      upper: demandMw,
      hours: hours[t],
      scale: 1,
    });
}

export function balanceRowsIn(formulation: Formulation, period: number): number[] {
  return formulation.setsOf("BALANCE").flatMap(({ rows }) => rows[period] ?? []);
}

export function demandMwIn(formulation: Formulation, period: number): number {
  return balanceRowsIn(formulation, period).reduce((sum, row) => sum + formulation.rows[row].lower, 0);
}
