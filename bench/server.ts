// Measures the built server on loopback, with real processes and a scratch PostgreSQL.
// npm run bench:server -- [--case FILE] [--subscribers 500] [--runs 200]
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { Cluster } from "../src/store/database/embedded/cluster.ts";
import { referenceCasePath } from "../test/support/cases.ts";
import { killSpawned } from "../test/support/processes.ts";
import { fanOut, queriesDuringSolve } from "./server/live-run.ts";
import { randomKills } from "./server/random-kills.ts";

const { values } = parseArgs({
  options: {
    case: { type: "string", default: referenceCasePath },
    subscribers: { type: "string", default: "500" },
    runs: { type: "string", default: "200" },
  },
});
const source = JSON.parse(await readFile(values.case, "utf8"));

const cluster = new Cluster(await mkdtemp(join(tmpdir(), "cascata-bench-")));
async function cleanUp(): Promise<void> {
  await killSpawned();
  await cluster.stop();
  await rm(cluster.dataDir, { recursive: true, force: true });
}
const watchdog = setTimeout(() => {
  console.error("Stopped after 15 minutes.");
  void cleanUp().then(() => process.exit(1));
}, 15 * 60_000);

try {
  const url = await cluster.start();
  console.log("| Measure | Result | Target | Met |\n| --- | --- | --- | --- |");
  for (const measure of [
    () => fanOut(url, source, Number(values.subscribers)),
    () => queriesDuringSolve(url, source),
    () => randomKills(url, Number(values.runs)),
  ]) {
    for (const { name, result, target, met } of await measure()) {
      console.log(`| ${name} | ${result} | ${target} | ${met ? "yes" : "no"} |`);
      if (!met) process.exitCode = 1;
    }
  }
} finally {
  clearTimeout(watchdog);
  await cleanUp();
}
