import type { Case } from "../../../model/case.ts";
import { fuelCostPerHour } from "../../../model/physics.ts";
import type { Schedule } from "../../../model/schedule.ts";
import { at } from "../../../model/series.ts";
import { thermalNumbers } from "../names.ts";
import { byName } from "./balances.ts";
import { type Column, tableText } from "./table.ts";

export function thermalTable(source: Case, schedule: Schedule): string {
  const [scheduled, subsystems] = [byName(schedule.thermalUnits), byName(schedule.subsystems)];
  const units = source.thermalUnits ?? [];
  // A unit that came from no deck is a plant of its own, numbered after the others.
  let lastPlant = Math.max(0, ...units.map(({ name }) => thermalNumbers(name)?.plant ?? 0));
  const named = units.map((item) => ({
    item,
    ...(thermalNumbers(item.name) ?? { name: item.name, plant: ++lastPlant, unit: 1 }),
  }));
  const rows = Array.from({ length: source.horizon.periods }, (_, period) =>
    named.map((each) => ({ ...each, period })),
  ).flat();

  type Row = (typeof rows)[number];
  const code = (number: number): string => String(number).padStart(3, "0");
  const marginalCost = ({ item, period }: Row): number => subsystems(item.subsystem).marginalCost[period];
  // The mean at full output, which for a deck's unit is its price.
  const price = ({ item, period }: Row): number =>
    (at(item.costFactor, period, 1) * fuelCostPerHour(item, item.maxMw)) / (item.maxMw || 1);
  const columns: Column<Row>[] = [
    { heading: ["IPER ", "  -  "], value: ({ period }) => String(period + 1) },
    { heading: ["USIT ", "  -  "], value: ({ plant }) => code(plant) },
    { heading: ["UNIDT ", "  -   "], gap: 2, value: ({ unit }) => code(unit) },
    { heading: ["  Nome Usit   ", "      -       "], flushLeft: true, value: ({ name }) => name },
    { heading: ["NomeSist", "   -    "], flushLeft: true, value: ({ item }) => item.subsystem },
    { heading: ["NumBarra", "   -    "], value: () => undefined },
    {
      heading: ["  GTER   ", "  (MW)   "],
      gap: 0,
      value: ({ item, period }) => scheduled(item.name).mw[period],
    },
    { heading: ["ClinGter ", " ($/MWh) "], gap: 0, value: price },
    { heading: ["   CMO    ", " (R$/MWh) "], value: marginalCost },
    { heading: ["    CMB     ", "  (R$/MWh)  "], value: marginalCost },
  ];
  return tableText(source, "Geracao e custos marginais por unidade termica", columns, rows);
}
