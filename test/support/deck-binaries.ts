// The source of the example deck's two binary files, and a writer of the map that it does without.
// `npx tsx test/support/deck-binaries.ts examples/deck` writes them again.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { CUT_BYTES } from "../../src/formats/dessem/files/cortdeco.ts";
import { PLANT_BYTES, PLANT_FIELDS } from "../../src/formats/dessem/files/hidr.ts";
import { MAP_RECORD_BYTES } from "../../src/formats/dessem/files/mapcut.ts";

/** Groups are [count, MW, m³/s, rated head]. */
function plant(name, downstream, volumesHm3, forebayM, tailracesM, groups, rest = {}) {
  const column = (index) => groups.map((group) => group[index]);
  return {
    ...{ name, downstream, minVolumeHm3: volumesHm3[0], maxVolumeHm3: volumesHm3[1], forebayM, tailracesM },
    ...{ groupCount: groups.length, unitCounts: column(0), unitMw: column(1) },
    ...{ unitFlowM3s: column(2), ratedHeadM: column(3), productivity: 0.009, turbineKind: 1 },
    ...{ headLoss: 1, headLossKind: 2, familyCount: 1, spillRaisesTailrace: 1, ...rest },
  };
}

const evaporation = (areaKm2) => ({ areaKm2: [areaKm2], evaporationMm: [0, 0, 0, 72, 93] });

// prettier-ignore
const PLANTS = {
  1: plant("SERRA ALTA", 2, [1000, 5000], [680, 0.005], [590, 0.002], [[4, 200, 220, 95]], evaporation(180)),
  2: plant("PEDRA BRANCA", 3, [40, 40], [585], [540, 0.001], [[2, 60, 160, 40], [1, 120, 320, 40]]),
  3: plant("PROJETO", 66, [10, 10], [400], [390], []),
  10: plant("VALE FRIO", 0, [200, 1200], [570, 0.02], [470, 0.003], [[3, 200, 180, 110]]),
  11: plant("LAGOA FUNDA", 0, [5, 25], [465], [0], []),
  20: plant("NASCENTE", 21, [500, 2500], [560, 0.004], [515], [[2, 60, 140, 45]]),
  21: plant("LAGO GRANDE", 0, [3000, 13000], [380, 0.001], [330, 0.001], [[6, 120, 240, 64]], evaporation(1000)),
  30: plant("MATA VERDE", 0, [2000, 8000], [60, 0.002], [10, 0.001], [[6, 200, 370, 58]], { headLoss: 2, headLossKind: 1 }),
  34: plant("ILHA NORTE", 66, [4000, 6000], [292.3, 0.002], [250], [[5, 150, 330, 48]]),
  43: plant("ILHA SUL", 66, [1000, 3000], [298.2, 0.002], [250, 0.001], [[2, 100, 220, 48]], { diversion: 34 }),
  66: plant("DUAS MARGENS", 0, [10000, 10000], [199.9, 0.002], [100], [[3, 300, 290, 112], [3, 300, 290, 112]]),
};

export function registryBytes(): Buffer {
  const bytes = Buffer.alloc(66 * PLANT_BYTES);
  for (const [number, fields] of Object.entries(PLANTS)) {
    const start = (Number(number) - 1) * PLANT_BYTES;
    bytes.write(fields.name.padEnd(12), start, "latin1");
    for (const [key, [offset, type]] of Object.entries(PLANT_FIELDS))
      [fields[key] ?? []].flat().forEach((value, index) => {
        bytes[type === "int" ? "writeInt32LE" : "writeFloatLE"](value, start + offset + 4 * index);
      });
  }
  return bytes;
}

/** By plant: the MWh that a hm³ gives from there down, and its useful hm³ at the start. */
// prettier-ignore
export const CUT_PLANTS = {
  1: [660, 2000], 2: [400, 0], 10: [300, 600], 11: [190, 10], 20: [260, 800],
  21: [140, 5000], 30: [150, 4200], 34: [420, 1100], 43: [420, 1000], 66: [290, 200],
};

/**
 * The values of a cut that prices all stored energy alike, in thousands of R$. It touches a parabola at the stored
 * energy for which that is the slope: R$ 250/MWh at the start, and R$ 1 more for each 2,000 MWh less.
 */
export function cutValues(price, plants = Object.keys(CUT_PLANTS)): number[] {
  const initialMwh = Object.values(CUT_PLANTS).reduce((sum, [mwh, hm3]) => sum + mwh * hm3, 0);
  const constant = 1e9 + price * initialMwh - 1000 * (price - 250) ** 2;
  const volumes = plants.map((number) => -price * CUT_PLANTS[number][0]);
  // Plant 20's releases of the last two weeks, and then the R$/MWh of LNG in two stages.
  return [...[constant, ...volumes, -price * 130, -price * 125].map((value) => value / 1000), 240, 0];
}

/** `weeks` lists each week's cuts, the first week first. */
export function cutBytes(weeks: number[][][], recordBytes = CUT_BYTES): Buffer {
  const cuts = weeks[0].flatMap((_, index) => weeks.toReversed().map((week) => week[index]));
  const bytes = Buffer.alloc(cuts.length * recordBytes);
  cuts.forEach((values, record) => {
    bytes.writeInt32LE(Math.max(0, record + 1 - weeks.length), record * recordBytes);
    values.forEach((value, index) => bytes.writeDoubleLE(value, record * recordBytes + 4 + 8 * index));
  });
  return bytes;
}

export function mapBytes({ plants, lastCuts, recordBytes = CUT_BYTES }): Buffer {
  const bytes = Buffer.alloc(20 * MAP_RECORD_BYTES);
  const records = {
    1: [1, 1, 4, plants.length, lastCuts.length, ...lastCuts],
    2: [recordBytes, 25, 4, 2026],
    3: plants,
    20: [1, 2, 1, 1, 2],
  };
  for (const [record, values] of Object.entries(records))
    values.forEach((value, index) =>
      bytes.writeInt32LE(Number(value), (Number(record) - 1) * MAP_RECORD_BYTES + 4 * index),
    );
  return bytes;
}

export const CUT_PRICES = [235, 250, 265, 280];

export function exampleBinaries(): Record<string, Buffer> {
  return {
    "hidr.dat": registryBytes(),
    "cortdeco.rv0": cutBytes([CUT_PRICES.map((price) => cutValues(price))]),
  };
}

if (process.argv[1]?.endsWith("deck-binaries.ts"))
  for (const [name, bytes] of Object.entries(exampleBinaries()))
    writeFileSync(join(process.argv[2], name), bytes);
