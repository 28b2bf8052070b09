import type { Case } from "../case.ts";
import { termNameOf } from "../quantities.ts";
import { at } from "../series.ts";
import type { Ledger } from "./ledger.ts";
import { type Decisions, labelOf } from "./match.ts";

/** Renewables, contracts and interchanges: power that has only a range to keep. */
export function verifyTrade(source: Case, decisions: Decisions, ledger: Ledger): void {
  const { judge, supplyMw } = ledger;

  source.renewables?.forEach(({ name, subsystem, minMw, maxMw }, index) => {
    const subsystemMw = supplyMw.get(subsystem)!;
    ledger.record("RENEWABLE_MW", name, decisions.renewables[index].mw);
    decisions.renewables[index].mw.forEach((mw, period) => {
      judge.within("RENEWABLE_OUTPUT", name, period, mw, at(minMw, period), at(maxMw, period));
      subsystemMw[period] += mw;
    });
  });

  source.contracts?.forEach(({ name, subsystem, minMw, maxMw, price }, index) => {
    ledger.record("CONTRACT_MW", name, decisions.contracts![index].mw);
    decisions.contracts![index].mw.forEach((mw, period) => {
      judge.within("CONTRACT", name, period, mw, at(minMw, period), at(maxMw, period));
      supplyMw.get(subsystem)![period] += mw;
      ledger.cost.contracts += at(price, period) * mw * ledger.hours[period];
    });
  });

  source.interchanges?.forEach((line, index) => {
    const label = labelOf(line);
    ledger.record("INTERCHANGE_MW", termNameOf(line), decisions.interchanges[index].mw);
    decisions.interchanges[index].mw.forEach((mw, period) => {
      judge.within("INTERCHANGE", label, period, mw, 0, at(line.maxMw, period));
      supplyMw.get(line.from)![period] -= mw;
      supplyMw.get(line.to)![period] += mw;
    });
  });
}

/** For a case with no grid. Runs when the ledger holds all that the items supply. */
export function verifyBalance(source: Case, decisions: Decisions, ledger: Ledger): void {
  const { judge, supplyMw } = ledger;
  source.subsystems.forEach(({ name, demandMw, deficitCost }, index) => {
    decisions.subsystems[index].deficitMw.forEach((deficitMw, period) => {
      const dueMw = at(demandMw, period);
      judge.within("DEFICIT", name, period, deficitMw, 0, deficitCost === undefined ? 0 : Math.max(0, dueMw));
      judge.within("BALANCE", name, period, supplyMw.get(name)![period] + deficitMw, dueMw, dueMw);
      ledger.cost.deficit += deficitMw * ledger.hours[period] * (deficitCost ?? 0);
    });
  });
}

export function verifyReserves(source: Case, ledger: Ledger): void {
  const { judge, periods, supplyMw } = ledger;
  for (const { name, requirementMw, subsystems } of source.spinningReserves ?? []) {
    const pools = [...new Set(subsystems ?? supplyMw.keys())].map((subsystem) =>
      ledger.headroomMw.get(subsystem)!,
    );
    for (let period = 0; period < periods; period++) {
      const heldMw = pools.reduce((sum, pool) => sum + pool[period], 0);
      judge.within("SPINNING_RESERVE", name, period, heldMw, at(requirementMw, period), Infinity);
    }
  }
}
