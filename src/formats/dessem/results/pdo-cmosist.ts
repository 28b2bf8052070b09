import type { Case } from "../../../model/case.ts";
import type { Balance } from "./balances.ts";
import { type Column, tableText } from "./table.ts";

export function marginalCostTable(source: Case, balances: Balance[]): string {
  const columns: Column<Balance>[] = [
    { heading: [" IPER "], value: ({ period }) => String(period + 1) },
    { heading: ["  Pat  "], value: ({ period }) => source.horizon.labels?.[period] },
    { heading: [" SIST "], flushLeft: true, value: (row) => row.subsystem },
    // With no bus network, the marginal cost is the price of the subsystem's balance.
    { heading: ["     Cmarg     "], value: (row) => row.marginalCost },
    { heading: ["  PI_Demanda   "], value: (row) => row.marginalCost },
  ];
  return tableText(source, "CUSTO MARGINAL DE OPERACAO ($/MWh)", columns, balances);
}
