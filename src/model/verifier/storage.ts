import type { Storage } from "../case.ts";
import { storedGainMwh } from "../physics.ts";
import { at } from "../series.ts";
import type { Ledger } from "./ledger.ts";

export function verifyStorage(
  storage: Storage,
  { mw, storedMwh }: { mw: number[]; storedMwh: number[] },
  ledger: Ledger,
): void {
  const { judge, periods, hours } = ledger;
  const { name, maxChargeMw, maxDischargeMw, minMwh, maxMwh } = storage;
  const supplyMw = ledger.supplyMw.get(storage.subsystem)!;
  let energyMwh = storage.initialMwh;
  for (let period = 0; period < periods; period++) {
    energyMwh += storedGainMwh(storage, mw[period], hours[period]);
    judge.within(
      "STORAGE_OUTPUT",
      name,
      period,
      mw[period],
      0 - at(maxChargeMw, period),
      at(maxDischargeMw, period),
    );
    judge.within("STORED_ENERGY", name, period, energyMwh, at(minMwh, period), at(maxMwh, period));
    judge.within("STORAGE_BALANCE", name, period, storedMwh[period], energyMwh, energyMwh);
    supplyMw[period] += mw[period];
  }
  ledger.record("STORAGE_MW", name, mw);
}
