import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { INDEX_FILE } from "../../src/formats/dessem/source/deck-files.ts";
import { readCaseFolder } from "../../src/formats/read-case.ts";
import { parseSchedule } from "../../src/formats/read-schedule.ts";
import type { Case } from "../../src/model/case.ts";
import { isBroken, limitChecks, limitUnit } from "../../src/model/limit-checks.ts";
import { hoursOf, startHoursOf } from "../../src/model/periods.ts";
import type { Schedule } from "../../src/model/schedule.ts";
import { CaseError, formatProblem } from "../../src/model/validation/index.ts";
import { scheduleCost } from "../../src/model/verifier/index.ts";
import { grouped, periodRanges } from "../../src/model/wording.ts";
import { percent, seconds, table, whole } from "../solver/markdown.ts";
import { type Launch, runCascata } from "../solver/run-cascata.ts";
import { cascataOutcome, dessemOutcome, type Outcome } from "./outcome.ts";
import { pricePlot } from "./plot.ts";

export interface DeckSettings {
  /** For the name of a deck's folder. */
  pattern?: RegExp;
  gap?: number;
  dayOneCorridors?: boolean;
  /** Where the price curves of the first deck with results go, as SVG. */
  plotPath?: string;
}

/** The decks in a folder and its subfolders. */
export function findDecks(folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((path) => basename(path).toLowerCase() === INDEX_FILE)
    .map((path) => dirname(resolve(folder, path)))
    .sort();
}

/** Blocks of Markdown, none if the folder has no deck; and the decks that were read but gave no verified schedule. */
export async function decksSection(
  folder: string,
  launch: Launch,
  { pattern = /./, gap = 0.005, dayOneCorridors, plotPath }: DeckSettings = {},
): Promise<{ blocks: string[]; faults: string[] }> {
  const [rows, details, faults]: [string[][], string[], string[]] = [[], [], []];
  for (const path of findDecks(folder).filter((each) => pattern.test(basename(each)))) {
    const name = basename(path);
    console.error(`Deck ${name}`);
    const read = await readCaseFolder(path, { dayOneCorridors }).catch((error) =>
      error instanceof CaseError ? error : Promise.reject(error),
    );
    if (read instanceof CaseError) {
      details.push(
        `### ${name}`,
        "It cannot be read:",
        read.problems.map((each) => `- ${formatProblem(each)}`).join("\n"),
      );
      continue;
    }
    const source = read.case;
    const item = { name, family: "decks", path, source, gap };
    const run = await runCascata(item, launch, dayOneCorridors ? ["--day-one-corridors"] : []);
    const cells = [
      name,
      whole(source.horizon.periods),
      seconds(run.seconds),
      whole(run.peakMb, "MB"),
      percent(run.schedule?.gap),
      run.outcome,
    ];
    if (!run.schedule?.verified) {
      faults.push(`${name} has no verified schedule: ${run.outcome}.`);
      rows.push([...cells, "no", "–"]);
      continue;
    }
    const schedule = parseSchedule(readFileSync(launch.schedulePath));
    const hours = hoursOf(source.horizon);
    const deficitMwh = total(
      schedule.subsystems.flatMap(({ deficitMw }) => deficitMw.map((mw, period) => mw * hours[period])),
    );
    rows.push([...cells, "yes", whole(deficitMwh, "MWh")]);

    details.push(`### ${name}`, ...brokenLimits(source, schedule));
    const [theirs, ours] = [dessemOutcome(path), cascataOutcome(source, schedule)];
    if (!theirs) continue;
    const loaded = source.subsystems
      .filter(({ demandMw }) => [demandMw].flat().some(Boolean))
      .map((each) => each.name);
    const dayOne = startHoursOf(source.horizon).filter((start) => start <= 24);
    details.push(...comparison(loaded, hours.slice(0, dayOne.length - 1), theirs, ours));
    if (plotPath) writeFileSync(plotPath, pricePlot(loaded, dayOne, { DESSEM: theirs, Cascata: ours }));
    plotPath = undefined;
  }
  if (details.length + rows.length === 0) return { blocks: [], faults };
  const header = ["Deck", "Periods", "Time", "Peak memory", "Gap", "Stopped", "Verified", "Deficit"];
  return { blocks: ["## DESSEM decks", table(header, rows), ...details], faults };
}

function total(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0);
}

function brokenLimits(source: Case, schedule: Schedule): string[] {
  const { limitValues } = scheduleCost(source, schedule);
  const rows = (source.limits ?? []).flatMap((limit, index) => {
    const broken = limitChecks(limit, limitValues[index], source.horizon).filter(isBroken);
    if (broken.length === 0) return [];
    const when = limit.on === "TOTAL" ? "in total" : periodRanges(broken.map(({ period }) => period! + 1));
    const excess = `${grouped(Math.max(...broken.map((check) => check.excess)), 2)} ${limitUnit(limit)}`;
    return [[limit.name, when, excess, whole(total(broken.map(({ cost }) => cost)))]];
  });
  return rows.length === 0
    ? ["No soft limit is broken."]
    : [table(["Broken limit", "When", "By up to", "Penalty, R$"], rows)];
}

/** `hours` are the lengths of day 1's periods. */
function comparison(subsystems: string[], hours: number[], theirs: Outcome, ours: Outcome): string[] {
  const mean = (values: number[]): number =>
    total(hours.map((length, period) => length * values[period])) / total(hours);
  const means = (outcome: Outcome, key: "price" | "hydroMw" | "thermalMw"): number[] =>
    subsystems.map((name) => mean(outcome.bySubsystem.get(name)![key]));
  const differences = subsystems.map((name) =>
    mean(
      theirs.bySubsystem
        .get(name)!
        .price.map((price, period) => Math.abs(price - ours.bySubsystem.get(name)!.price[period])),
    ),
  );
  const row = (label: string, values: number[], decimals = 0): string[] => [
    label,
    ...values.map((value) => grouped(value, decimals)),
  ];
  const bySubsystem = table(
    ["Day 1", ...subsystems],
    [
      row("Mean absolute difference of marginal cost, R$/MWh", differences, 1),
      row("Mean marginal cost, R$/MWh: DESSEM", means(theirs, "price"), 1),
      row("Mean marginal cost, R$/MWh: Cascata", means(ours, "price"), 1),
      row("Mean hydro, MW: DESSEM", means(theirs, "hydroMw")),
      row("Mean hydro, MW: Cascata", means(ours, "hydroMw")),
      row("Mean thermal, MW: DESSEM", means(theirs, "thermalMw")),
      row("Mean thermal, MW: Cascata", means(ours, "thermalMw")),
    ],
  );

  const pair = (label: string, a: number, b: number): string[] => [
    ...row(label, [a, b]),
    `${b > a ? "+" : ""}${grouped(100 * (b / a - 1), 2)} %`,
  ];
  const thermalMwh = (outcome: Outcome): number => total(hours) * total(means(outcome, "thermalMw"));
  const totals = [pair("Thermal energy of day 1, MWh", thermalMwh(theirs), thermalMwh(ours))];
  if (theirs.dailyCosts)
    totals.push(
      pair("Present cost of the study, R$", total(theirs.dailyCosts), total(ours.dailyCosts!)),
      ...theirs.dailyCosts.map((cost, day) =>
        pair(`Present cost of day ${day + 1}, R$`, cost, ours.dailyCosts![day]),
      ),
    );
  return [bySubsystem, table(["", "DESSEM", "Cascata", "Difference"], totals)];
}
