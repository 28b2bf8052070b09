import { amount, integer, label, optional } from "../fields.ts";
import { readRecords, type Rows, type TextFile } from "../records.ts";

const plant = integer(9, 11);

const RECORDS = {
  CADUSIT: { plant, name: label(13, 24) },
  CADUNIDT: {
    plant: integer(10, 12),
    unit: integer(13, 15),
    maxMw: amount(34, 43),
    minMw: optional(amount(45, 54)),
    hoursOn: optional(amount(56, 60)),
    hoursOff: optional(amount(62, 66)),
    coldStartCost: optional(amount(68, 77)),
    hotStartCost: optional(amount(79, 88)),
    stopCost: optional(amount(90, 99)),
    rampUp: optional(amount(101, 110)),
    rampDown: optional(amount(112, 121)),
    transitionRamp: optional(amount(132, 141)),
  },
  CADCONF: { plant, unit: integer(13, 15), machine: integer(17, 19) },
  CADMIN: { plant, unit: integer(13, 15), machines: integer(17, 19) },
};

export type ThermalRegistry = Rows<typeof RECORDS>;

export function readThermalRegistry(file: TextFile): ThermalRegistry {
  return readRecords(file, RECORDS);
}
