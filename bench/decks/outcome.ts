import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { writeDessemTables } from "../../src/formats/dessem/results/index.ts";
import type { Case } from "../../src/model/case.ts";
import { hoursOf, startHoursOf } from "../../src/model/periods.ts";
import { fuelCostPerHour } from "../../src/model/physics.ts";
import type { Schedule } from "../../src/model/schedule.ts";
import { at } from "../../src/model/series.ts";

/** What is compared, from either program. */
export interface Outcome {
  /** By subsystem, for as many periods as its pdo_sist has. */
  bySubsystem: Map<string, { price: number[]; hydroMw: number[]; thermalMw: number[] }>;
  /** Fuel and contracts, for each day. */
  dailyCosts?: number[];
}

/** One reader serves both programs' pdo_sist, as it would in a user's script. */
function readSystemTable(text: string): Outcome["bySubsystem"] {
  const found: Outcome["bySubsystem"] = new Map();
  for (const cells of text.split("\n").map((line) => line.split(";").map((cell) => cell.trim()))) {
    if (!/^\d+$/.test(cells[0]) || cells.length < 20) continue;
    const series = found.get(cells[2]) ?? { price: [], hydroMw: [], thermalMw: [] };
    found.set(cells[2], series);
    series.price.push(Number(cells[3]));
    series.hydroMw.push(Number(cells[9]));
    series.thermalMw.push(Number(cells[10]));
  }
  return found;
}

/** From the deck's results/ folder, if it has one with pdo_sist. */
export function dessemOutcome(deckFolder: string): Outcome | undefined {
  const folder = join(deckFolder, "results");
  function read(name: string): string | undefined {
    const found = existsSync(folder)
      ? readdirSync(folder).find((each) => each.toLowerCase() === name)
      : undefined;
    return found && readFileSync(join(folder, found), "latin1");
  }
  const [system, summary] = [read("pdo_sist.dat"), read("pdo_sumaoper.dat")];
  if (system === undefined) return undefined;
  const days = [...(summary ?? "").matchAll(/CUSTO DE OPERACAO NO DIA\s*:\s*([\d.]+)/g)];
  return {
    bySubsystem: readSystemTable(system),
    ...(days.length > 0 && { dailyCosts: days.map(([, millions]) => 1e6 * Number(millions)) }),
  };
}

export function cascataOutcome(source: Case, schedule: Schedule): Outcome {
  const [hours, startHours] = [hoursOf(source.horizon), startHoursOf(source.horizon)];
  const dailyCosts = new Array<number>(Math.ceil(startHours.at(-1)! / 24)).fill(0);
  const add = (period: number, perHour: number): number =>
    (dailyCosts[Math.floor(startHours[period] / 24)] += perHour * hours[period]);
  for (const unit of source.thermalUnits ?? [])
    schedule.thermalUnits
      .find(({ name }) => name === unit.name)!
      .mw.forEach((mw, period) => add(period, at(unit.costFactor, period, 1) * fuelCostPerHour(unit, mw)));
  for (const contract of source.contracts ?? [])
    schedule
      .contracts!.find(({ name }) => name === contract.name)!
      .mw.forEach((mw, period) => add(period, mw * at(contract.price, period)));
  return { bySubsystem: readSystemTable(writeDessemTables(source, schedule)["pdo_sist.dat"]), dailyCosts };
}
