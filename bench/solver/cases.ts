import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { parseCase } from "../../src/formats/read-case.ts";
import type { Case } from "../../src/model/case.ts";
import { variationsOf } from "../variations.ts";
import { ROOT } from "./process.ts";

const REFERENCE_PATH = join(ROOT, "examples/brazil-2009.json");
const REFERENCE_GAP = 0.0002;
const GAP = 0.001;
/** Hydro start costs loosen the bound, so such a case is asked for less. */
const GAP_WITH_STARTS = 0.005;
/** A single period in which every unit must run is a power flow, whose optimum is known to many digits. */
const GAP_OF_A_POWER_FLOW = 0.00001;

function gapFor({ reservoirs = [], thermalUnits = [], horizon }: Case): number {
  if (reservoirs.some(({ plant }) => plant?.unitGroups?.some(({ startCost }) => startCost)))
    return GAP_WITH_STARTS;
  return horizon.periods === 1 && thermalUnits.every(({ mustRun }) => mustRun) ? GAP_OF_A_POWER_FLOW : GAP;
}

export interface BenchCase {
  name: string;
  /** Days or variations of one system share a family. */
  family: string;
  path: string;
  source: Case;
  /** The gap at which a solve may stop. */
  gap: number;
}

export function writeCase(folder: string, name: string, source: Case): string {
  const path = join(folder, `${name.replaceAll("/", "-")}.json`);
  writeFileSync(path, JSON.stringify(source));
  return path;
}

function read(path: string): Case {
  try {
    return parseCase(readFileSync(path));
  } catch (cause) {
    throw new Error(`${path} is not a case: ${(cause as Error).message}`, { cause });
  }
}

/** The reference case, its variations, and every JSON file in or under `folder`, as far as `wanted` matches. */
export function findCases(folder: string | undefined, wanted: RegExp, scratch: string): BenchCase[] {
  const reference = read(REFERENCE_PATH);
  const family = basename(REFERENCE_PATH, ".json");
  const cases: BenchCase[] = [];
  if (wanted.test(family))
    cases.push({ name: family, family, path: REFERENCE_PATH, source: reference, gap: REFERENCE_GAP });
  for (const [variation, source] of Object.entries(variationsOf(reference))) {
    const name = `${family}/${variation}`;
    if (wanted.test(name))
      cases.push({ name, family, path: writeCase(scratch, name, source), source, gap: GAP });
  }
  for (const file of folder ? readdirSync(folder, { recursive: true, encoding: "utf8" }).sort() : []) {
    const name = file.replace(/\.json$/, "");
    if (name === file || name === family || !wanted.test(name)) continue;
    const path = resolve(folder!, file);
    const source = read(path);
    cases.push({ name, family: name.replace(/\d[^/]*$/, ""), path, source, gap: gapFor(source) });
  }
  return cases;
}

export function firstOfEachFamily(cases: BenchCase[]): BenchCase[] {
  return cases.filter((item) => cases.find(({ family }) => family === item.family) === item);
}
