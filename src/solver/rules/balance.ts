import { at } from "../../model/series.ts";
import type { Formulation } from "../formulation/formulation.ts";
import type { Terms } from "../formulation/quantities.ts";
import type { ConflictWording } from "../formulation/rows.ts";

const conflict: ConflictWording = {
  blame: () => 1,
  rank: 2,
  under: [
    "SUPPLY_SHORT",
    (name, amount, when) =>
      `Subsystem ${name} cannot meet its demand in ${when}: it lacks up to ${amount} MW.`,
  ],
  over: [
    "SUPPLY_SURPLUS",
    (name, amount, when) =>
      `Subsystem ${name} has up to ${amount} MW in ${when} that it can neither use nor export.`,
  ],
};

/** By subsystem: the series that feed it, or draw on it. */
function supplies({ items, system }: Formulation): Map<string, Terms> {
  const { source } = system;
  const bySubsystem = new Map(
    source.subsystems.map(({ name }, index): [string, Terms] => [name, [[items.deficits[index], 1]]]),
  );
  const feed = (subsystem: string, series: number, mwEach = 1): number =>
    bySubsystem.get(subsystem)!.push([series, mwEach]);
  source.interchanges?.forEach(({ from, to }, index) => {
    feed(from, items.interchanges[index], -1);
    feed(to, items.interchanges[index]);
  });
  for (const { subsystem, mw } of items.renewables) feed(subsystem, mw);
  source.contracts?.forEach(({ subsystem }, index) => feed(subsystem, items.contracts[index]));
  source.storages?.forEach(({ subsystem }, index) => {
    feed(subsystem, items.storages[index].discharge);
    feed(subsystem, items.storages[index].charge, -1);
  });
  source.channels?.forEach(
    ({ pump }, index) => pump && feed(pump.subsystem, items.channels[index], -pump.mwPerM3s),
  );
  source.reservoirs?.forEach(({ plant }, index) => plant && feed(plant.subsystem, items.plants[index].mw));
  source.thermalUnits?.forEach(({ subsystem }, index) => feed(subsystem, items.units[index].mw));
  return bySubsystem;
}

/** In each subsystem and period, supply equals demand. */
export function balance(formulation: Formulation): void {
  const { source, hours } = formulation.system;
  const bySubsystem = supplies(formulation);
  source.subsystems.forEach(({ name, demandMw }, item) => {
    const set = formulation.addSet({
      kind: "BALANCE",
      name,
      item,
      role: "MARKET",
      multiplier: "ENERGY",
      conflict,
    });
    formulation.addSeries(set, (t) => ({
      terms: bySubsystem.get(name)!.map(([series, mwEach]) => [series + t, mwEach]),
      lower: at(demandMw, t),
      upper: at(demandMw, t),
      hours: hours[t],
      scale: 1,
    }));
  });
}
