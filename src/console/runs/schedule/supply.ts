import { graphql, type ResultOf } from "../../client/graphql.ts";
import type { Series } from "../../charts/plot.ts";
import { isZero } from "../../charts/statistics.ts";

export const SystemSupply = graphql(`
  fragment SystemSupply on SystemSchedule {
    demandMw
    thermalMw
    renewableMw
    hydroMw
    storageMw
    contractMw
    deficitMw
    pumpingMw
  }
`);

export type Supply = ResultOf<typeof SystemSupply> & { importMw?: number[]; exportMw?: number[] };

/** What comes in is stacked above zero and what goes out below, so the two stacks differ by the demand. */
export function supplySeries(supply: Supply): Series[] {
  const side = (values: number[], sign: number): number[] => values.map((mw) => Math.max(0, sign * mw));
  const parts: Series[] = [
    { name: "Thermal", color: "var(--thermal)", look: "above", values: supply.thermalMw },
    { name: "Renewable", color: "var(--renewable)", look: "above", values: supply.renewableMw },
    { name: "Hydro", color: "var(--hydro)", look: "above", values: supply.hydroMw },
    { name: "Discharge", color: "var(--storage)", look: "above", values: side(supply.storageMw, 1) },
    { name: "Bought", color: "var(--contract)", look: "above", values: side(supply.contractMw, 1) },
    { name: "Imports", color: "var(--exchange)", look: "above", values: supply.importMw ?? [] },
    { name: "Deficit", color: "var(--bad)", look: "above", values: supply.deficitMw },
    { name: "Exports", color: "var(--exchange-out)", look: "below", values: supply.exportMw ?? [] },
    { name: "Sold", color: "var(--contract-out)", look: "below", values: side(supply.contractMw, -1) },
    { name: "Charge", color: "var(--storage-in)", look: "below", values: side(supply.storageMw, -1) },
    { name: "Pumping", color: "var(--spill)", look: "below", values: supply.pumpingMw },
  ];
  return [
    ...parts.filter(({ values }) => !isZero(values as number[])),
    { name: "Demand", color: "var(--text)", values: supply.demandMw },
  ];
}
