import type { Case } from "../../../model/case.ts";
import type { Balance } from "./balances.ts";
import { type Column, tableText } from "./table.ts";

function surplus(row: Balance): number {
  const supply = row.renewable + row.hydro + row.thermal + row.bought + row.deficit;
  return supply - row.demand - row.pumping - row.sold - row.paraguay;
}

function figure(name: string, value: Column<Balance>["value"], unit = "     MW     "): Column<Balance> {
  return { heading: [name, unit], value };
}

export function systemTable(source: Case, balances: Balance[]): string {
  const columns: Column<Balance>[] = [
    { heading: ["      ", " IPER "], gap: 2, value: ({ period }) => String(period + 1) },
    { heading: ["        ", "  Pat   "], value: ({ period }) => source.horizon.labels?.[period] },
    { heading: ["      ", " Sist "], flushLeft: true, value: (row) => row.subsystem },
    figure("    Cmo     ", (row) => row.marginalCost, "   $/MWH    "),
    figure("   Demanda  ", (row) => row.demand),
    figure("   Perdas   ", () => undefined),
    // Small plants and fixed generation at buses are among the renewables.
    figure("   GpQusi   ", () => 0),
    figure("  GfixBar   ", () => 0),
    figure("  Grenova   ", (row) => row.renewable),
    figure("  SomatGH   ", (row) => row.hydro),
    figure("  SomatGT   ", (row) => row.thermal),
    figure(" ConsEleva  ", (row) => row.pumping),
    figure("  Import.   ", (row) => row.bought),
    figure("  Export.   ", (row) => row.sold),
    figure(" CortCarg.  ", (row) => row.deficit),
    figure("   Saldo    ", surplus),
    figure("Recebimento ", (row) => -surplus(row)),
    figure(" SomaGTMin  ", (row) => row.thermalMin),
    figure(" SomatGTMax ", (row) => row.thermalMax),
    figure("   Earm     ", (row) => row.storedMwMonths, "    MWH     "),
  ];
  return tableText(source, "Relatorio dos subsistemas", columns, balances);
}
