// Solves the DESSEM decks in a folder, and compares each with DESSEM's own results where it has them.
// npx tsx bench/decks.ts FOLDER [options]; --help lists the options.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Command } from "commander";
import { z } from "zod";
import { numberOption } from "../src/cli/options.ts";
import { decksSection } from "./decks/section.ts";
import { BUILT, FROM_SOURCE } from "./solver/run-cascata.ts";

const command = new Command("tsx bench/decks.ts")
  .description("Solve DESSEM decks, and compare them with the results in each one's results/ folder.")
  .argument("<folder>", "a deck, or a folder of decks")
  .option("--cases <pattern>", "only decks whose folder's name matches this regular expression")
  .addOption(numberOption("--gap <share>", "of each solve", z.number().min(0).max(1)).default(0.005))
  .addOption(numberOption("--time-limit <seconds>", "of each solve", z.number().positive()).default(120))
  .addOption(numberOption("--threads <n>", "of each solve", z.int().min(1)).default(2))
  .option("--day-one-corridors", "apply day 2's corridor limits on day 1")
  .option("--plot <file>", "write the two price curves of the first deck with results, as SVG")
  .option("--from-source", "run the TypeScript source, which starts more slowly than the build")
  .parse();
const options = command.opts();

const scratch = mkdtempSync(join(tmpdir(), "cascata-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
process.on("SIGINT", () => process.exit(130));
const launch = {
  program: options.fromSource ? FROM_SOURCE : BUILT,
  timeLimitSeconds: options.timeLimit,
  threads: options.threads,
  schedulePath: join(scratch, "schedule.json"),
};
const { blocks, faults } = await decksSection(command.args[0], launch, {
  pattern: new RegExp(options.cases ?? ""),
  gap: options.gap,
  dayOneCorridors: options.dayOneCorridors,
  plotPath: options.plot,
});
if (blocks.length === 0) faults.push(`${command.args[0]} holds no such deck.`);
console.log(blocks.join("\n\n"));
for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
