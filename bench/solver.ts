// Measures the built solver beside one MILP on HiGHS. Tables go to standard output, progress to standard error.
// npm run bench -- [FOLDER] [options]; --help lists the options.
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { availableParallelism, cpus, tmpdir, totalmem, type } from "node:os";
import { basename, join, resolve } from "node:path";
import { Command, Option } from "commander";
import { z } from "zod";
import { numberOption } from "../src/cli/options.ts";
import { decksSection, findDecks } from "./decks/section.ts";
import { baselineSection } from "./solver/baseline-section.ts";
import { findCases, firstOfEachFamily } from "./solver/cases.ts";
import { ROOT } from "./solver/process.ts";
import { BUILT, FROM_SOURCE } from "./solver/run-cascata.ts";
import {
  Bench,
  horizonsSection,
  otherBuildSection,
  recoverySection,
  solveSection,
  threadsSection,
  warmSection,
} from "./solver/sections.ts";

const SECTIONS = ["solve", "recovery", "threads", "warm", "horizons", "other", "baseline", "decks"] as const;
/** A deck is a week long, so it gets at least this. */
const DECK_SECONDS = 120;
const [positive, count] = [z.number().positive(), z.int().min(1)];

const command = new Command("npm run bench --")
  .description("Measure the solver on the reference case, its variations and the cases in a folder.")
  .argument("[folder]", "searched for cases, pglib-uc instances and DESSEM decks, with its subfolders")
  .option("--cases <pattern>", "only cases whose name matches this regular expression")
  .addOption(new Option("--sections <names...>", "only these sections").choices(SECTIONS).default(SECTIONS))
  .option(
    "--all",
    "run every section on every case; by default all but solve and other take the first of each family",
  )
  .addOption(
    numberOption(
      "--gap <share>",
      "(default: 0.0002 for the reference case, 0.005 for decks and with hydro start costs, 0.00001 for a power flow, else 0.001)",
      z.number().min(0).max(1),
    ),
  )
  .addOption(numberOption("--time-limit <seconds>", "of each solve", positive).default(60))
  .addOption(numberOption("--threads <n>", "of each solve", count).default(2))
  .addOption(numberOption("--baseline-time-limit <seconds>", "of each MILP", positive).default(120))
  .addOption(numberOption("--baseline-jobs <n>", "MILPs to run at a time", count).default(1))
  .option(
    "--against <folder>",
    "another checkout of Cascata, built, which the other section runs beside this one",
  )
  .option("--from-source", "run the TypeScript source, which starts more slowly than the build")
  .parse();
const options = command.opts();

function checkBuildIsFresh(): void {
  const builtMs = statSync(join(ROOT, BUILT[0]), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const sources = ["model", "solver", "formats", "cli"].flatMap((layer) => {
    const folder = join(ROOT, "src", layer);
    return readdirSync(folder, { recursive: true, encoding: "utf8" }).map((file) => join(folder, file));
  });
  if (sources.some((path) => statSync(path).mtimeMs > builtMs))
    throw new Error("The build is missing or older than the source. Run `npm run build` first.");
}

function setting(): string {
  const { version, dependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const machine = `${cpus()[0]?.model.trim()}, ${availableParallelism()} cores, ${Math.round(totalmem() / 2 ** 30)} GB, ${type()}`;
  const software = `Cascata ${version}${options.fromSource ? " from source" : ""}, Node ${process.versions.node}, highs ${dependencies.highs}`;
  return `${machine}. ${software}. Solves use ${options.threads} threads and stop after ${options.timeLimit} s at most.`;
}

const scratch = mkdtempSync(join(tmpdir(), "cascata-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
process.on("SIGINT", () => process.exit(130));
try {
  if (!options.fromSource) checkBuildIsFresh();
  if (options.against && !existsSync(resolve(options.against, BUILT[0])))
    throw new Error(`${options.against} has no ${BUILT[0]}. Run \`npm run build\` there.`);
  const [folder] = command.args;
  const pattern = new RegExp(options.cases ?? "");
  const cases = findCases(folder, pattern, scratch);
  const hasDecks = folder && findDecks(folder).some((path) => pattern.test(basename(path)));
  if (cases.length === 0 && !hasDecks) throw new Error(`No case's name matches ${options.cases}.`);
  for (const item of cases) item.gap = options.gap ?? item.gap;
  const sample = options.all ? cases : firstOfEachFamily(cases);
  const launch = {
    program: options.fromSource ? FROM_SOURCE : BUILT,
    timeLimitSeconds: options.timeLimit,
    threads: options.threads,
    schedulePath: join(scratch, "schedule.json"),
  };
  const bench = new Bench(launch, scratch);
  const sections = {
    solve: () => solveSection(bench, cases),
    recovery: () => recoverySection(bench, sample),
    threads: () => threadsSection(bench, sample),
    warm: () => warmSection(bench, sample),
    horizons: () => horizonsSection(bench, sample),
    other: async () =>
      options.against ? otherBuildSection(bench, cases, [resolve(options.against, BUILT[0])]) : [],
    baseline: () =>
      baselineSection(bench, sample, {
        timeLimitSeconds: options.baselineTimeLimit,
        jobs: options.baselineJobs,
      }),
    decks: async () => {
      if (!folder) return [];
      const deckLaunch = { ...launch, timeLimitSeconds: Math.max(launch.timeLimitSeconds, DECK_SECONDS) };
      const { blocks, faults } = await decksSection(folder, deckLaunch, { pattern, gap: options.gap });
      bench.faults.push(...faults);
      return blocks;
    },
  };
  console.log(`# Solver benchmark\n\n${setting()}\n`);
  for (const name of SECTIONS) {
    if (options.sections.includes(name)) console.log(`${(await sections[name]()).join("\n\n")}\n`);
  }
  if (bench.faults.length > 0) throw new Error(`Faults:\n${bench.faults.join("\n")}`);
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}
