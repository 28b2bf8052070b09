// Measures the store through the built server, on loopback with a scratch PostgreSQL.
// npm run bench:store -- [--case FILE] [--runs 10000] [--large-runs 100] [--samples 300] [--time-limit 60]
// The history is copies of two solved runs: --large-runs of the case given, and the rest of a small one.
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { parseCase } from "../src/formats/index.ts";
import { Cluster } from "../src/store/database/embedded/cluster.ts";
import { everyFieldCase, referenceCasePath } from "../test/support/cases.ts";
import { killSpawned, spawnServer } from "../test/support/processes.ts";
import { follow, importCase, startRun } from "../test/support/runs.ts";
import { BUILT } from "./server/common.ts";
import { copyRun } from "./store/copy-runs.ts";
import { similar } from "./variations.ts";

const { values } = parseArgs({
  options: {
    case: { type: "string", default: referenceCasePath },
    runs: { type: "string", default: "10000" },
    "large-runs": { type: "string", default: "100" },
    samples: { type: "string", default: "300" },
    "time-limit": { type: "string", default: "60" },
  },
});
const [runs, largeRuns, samples] = [values.runs, values["large-runs"], values.samples].map(Number);
const source = parseCase(await readFile(values.case));
const IMPORTS = 5;

const PAGE = `query ($filter: RunFilter, $after: String) {
  runs(first: 50, filter: $filter, after: $after) {
    totalCount pageInfo { endCursor }
    nodes { id status actor createdAt scenario { name } revision { number } schedule { totalCost gap } }
  }
}`;
const PLANT = `query ($id: ID!, $name: String!) {
  run(id: $id) { schedule { plants(names: [$name]) {
    mw volumeHm3 spillM3s waterValue units { group number on mw flowM3s headM efficiency }
  } } }
}`;
const SYSTEM = `query ($id: ID!) {
  run(id: $id) { schedule {
    subsystems { demandMw hydroMw thermalMw marginalCost } thermalUnits { name state mw } plants { name units { on mw } }
  } }
}`;

/** Every call counts, the first and cold one too. */
async function measure(
  name: string,
  count: number,
  targetMs: number | undefined,
  call: (i: number) => Promise<unknown>,
): Promise<void> {
  const times: number[] = [];
  for (let i = 0; i < count; i++) {
    const start = performance.now();
    await call(i);
    times.push(performance.now() - start);
  }
  times.sort((a, b) => a - b);
  const [median, high] = [0.5, 0.95].map((share) => times[Math.ceil(share * count) - 1]);
  const verdict = targetMs ? `${targetMs} ms | ${high < targetMs ? "yes" : "no"}` : " | ";
  console.log(`| ${name} | ${count} | ${median.toFixed(1)} ms | ${high.toFixed(1)} ms | ${verdict} |`);
  if (targetMs && high >= targetMs) process.exitCode = 1;
}

async function benchmark(databaseUrl: string): Promise<void> {
  const api = await spawnServer([], { DATABASE_URL: databaseUrl }, BUILT);
  async function solvedCopies(solved: object, copies: number): Promise<string[]> {
    const runId = await startRun(api, await importCase(api, solved), {
      gap: 0.01,
      timeLimitSeconds: Number(values["time-limit"]),
    });
    const { schedule, message } = await follow(api, runId).toEnd();
    if (!schedule) throw new Error(`There is no schedule to store: ${message}`);
    return [runId, ...(await copyRun(databaseUrl, runId, copies - 1))];
  }
  const ids = await solvedCopies(source, largeRuns);
  await solvedCopies(everyFieldCase(), runs - largeRuns);

  const { runs: stored } = await api.query(PAGE);
  console.log(`${stored.totalCount} stored runs, ${ids.length} of them of "${source.name}"\n`);
  console.log(
    "| Measure | Calls | Median | 95th percentile | Target | Met |\n| --- | --- | --- | --- | --- | --- |",
  );
  let after: string | null = null;
  await measure("A page of 50 runs, walking the history", samples, 50, async () => {
    after = (await api.query(PAGE, { after })).runs.pageInfo.endCursor;
  });
  await measure("A page of 50 runs, filtered", samples, 50, (i) => {
    const filters = [
      { actor: `actor-${i % 10}` },
      { tag: `tag-${i % 50}` },
      { status: ["SUCCEEDED"] },
      { createdBefore: new Date(Date.now() - i * 864e5) },
    ];
    return api.query(PAGE, { filter: filters[i % filters.length] });
  });
  const plants = (source.reservoirs ?? []).filter(({ plant }) => plant);
  if (plants.length > 0)
    await measure("One plant's schedule", samples, 50, (i) =>
      api.query(PLANT, { id: ids[i % ids.length], name: plants[i % plants.length].name }),
    );
  await measure("Every unit's schedule", Math.ceil(samples / 15), undefined, (i) =>
    api.query(SYSTEM, { id: ids[i % ids.length] }),
  );
  // Content that is stored already would not be written again.
  const forecasts = Array.from({ length: IMPORTS }, (_, i) => similar(source, i + 1));
  await measure("Import of the case", IMPORTS, 2000, (i) => importCase(api, forecasts[i]));
  await api.closeSockets();
}

const cluster = new Cluster(await mkdtemp(join(tmpdir(), "cascata-bench-")));
try {
  await benchmark(await cluster.start());
} finally {
  await killSpawned();
  await cluster.stop();
  await rm(cluster.dataDir, { recursive: true, force: true });
}
