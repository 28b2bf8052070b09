import { strToU8, zipSync } from "fflate";
import type { Case } from "../../../model/case.ts";
import type { Schedule } from "../../../model/schedule.ts";
import { balancesOf } from "./balances.ts";
import { marginalCostTable } from "./pdo-cmosist.ts";
import { thermalTable } from "./pdo-oper-term.ts";
import { systemTable } from "./pdo-sist.ts";

/** Fixed, so that one schedule always gives the same bytes. */
const ZIP_DATE = new Date(2000, 0, 1);

/** A schedule of any case in the layout of DESSEM's result tables: their texts by file name. */
export function writeDessemTables(source: Case, schedule: Schedule): Record<string, string> {
  const balances = balancesOf(source, schedule);
  return {
    "pdo_sist.dat": systemTable(source, balances),
    "pdo_cmosist.dat": marginalCostTable(source, balances),
    "pdo_oper_term.dat": thermalTable(source, schedule),
  };
}

/** The same tables, as the bytes of a zip. */
export function writeDessemZip(source: Case, schedule: Schedule): Uint8Array {
  const tables = Object.entries(writeDessemTables(source, schedule));
  return zipSync(Object.fromEntries(tables.map(([name, text]) => [name, strToU8(text)])), {
    mtime: ZIP_DATE,
  });
}
