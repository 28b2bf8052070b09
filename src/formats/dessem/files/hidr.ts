import { fileError } from "../../file-error.ts";
import { type BinaryFile, bytePlace, recordsOf } from "./binary.ts";

export const PLANT_BYTES = 792;
const MAX_GROUPS = 5;
const MAX_FAMILIES = 6;
const TERMS = 5;

/** Each field's offset in a record, its type and how many values it has. All are little-endian and take 4 bytes. */
export const PLANT_FIELDS = {
  downstream: [32, "int", 1],
  diversion: [36, "int", 1],
  minVolumeHm3: [40, "float", 1],
  maxVolumeHm3: [44, "float", 1],
  /** At the spillway's crest. */
  crestVolumeHm3: [48, "float", 1],
  /** The level against the volume. */
  forebayM: [64, "float", TERMS],
  /** The lake's area against its level. */
  areaKm2: [84, "float", TERMS],
  evaporationMm: [104, "int", 12],
  groupCount: [152, "int", 1],
  unitCounts: [156, "int", MAX_GROUPS],
  unitMw: [176, "float", MAX_GROUPS],
  ratedHeadM: [496, "float", MAX_GROUPS],
  unitFlowM3s: [516, "int", MAX_GROUPS],
  /** MW for each m³/s and metre of net head. */
  productivity: [536, "float", 1],
  headLoss: [540, "float", 1],
  familyCount: [544, "int", 1],
  tailracesM: [548, "float", MAX_FAMILIES * TERMS],
  /** The downstream lake's level that each tailrace polynomial assumes. */
  familyLevelsM: [668, "float", MAX_FAMILIES],
  meanTailraceM: [692, "float", 1],
  spillRaisesTailrace: [696, "int", 1],
  turbineKind: [716, "int", 1],
  headLossKind: [732, "int", 1],
} as const;

export const KAPLAN_TURBINE = 2;
export const LOSS_IN_PERCENT = 1;

type Fields = typeof PLANT_FIELDS;
export type RegistryPlant = { name: string } & {
  -readonly [K in keyof Fields]: Fields[K][2] extends 1 ? number : number[];
};

const COUNT_LIMITS: Partial<Record<keyof Fields, number>> = {
  groupCount: MAX_GROUPS,
  familyCount: MAX_FAMILIES,
  unitCounts: 999,
};

/** Gives a fresh copy of a plant by its number, or undefined where the registry has none. */
export type Registry = (plant: number) => RegistryPlant | undefined;

export function readRegistry(file: BinaryFile): Registry {
  const records = recordsOf(file, PLANT_BYTES);
  return (number) => {
    const record = records[number - 1] as DataView | undefined;
    const name = record && Buffer.from(record.buffer, record.byteOffset, 12).toString("latin1");
    if (!record || !/[^\s\0]/.test(name!)) return undefined;
    const plant: Record<string, unknown> = { name: name!.replace(/\p{Cc}/gu, " ").trim() };
    for (const [key, [offset, type, count]] of Object.entries(PLANT_FIELDS)) {
      const values = Array.from({ length: count }, (_, index) => {
        const at = offset + 4 * index;
        const value = type === "int" ? record.getInt32(at, true) : shortest(record.getFloat32(at, true));
        const most = COUNT_LIMITS[key as keyof Fields];
        if (!Number.isFinite(value) || (most !== undefined && (value < 0 || value > most)))
          throw fileError(
            "INVALID_RECORD",
            `${value} cannot be the ${key} of a plant.`,
            bytePlace(file.name, number, at, 4),
          );
        return value;
      });
      plant[key] = count === 1 ? values[0] : values;
    }
    return plant as RegistryPlant;
  };
}

/** The shortest decimal that stands for a 32-bit number, which is what was typed into the registry. */
function shortest(value: number): number {
  for (let digits = 1; digits < 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return value;
}
