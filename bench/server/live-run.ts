import { setTimeout as sleep } from "node:timers/promises";
import { spawnServer, spawnWorker } from "../../test/support/processes.ts";
import { importCase, startRun } from "../../test/support/runs.ts";
import { BUILT, latencyRow, type Row } from "./common.ts";

const DEFAULT_THREADS = { CASCATA_SOLVER_THREADS: "" };
const QUERY_SAMPLES = 300;

const PROGRESS = `subscription ($id: ID!) {
  runEvents(runId: $id) {
    sequence
    createdAt
    ... on IterationEvent { stage iteration dualValue subgradientNorm lowerBound bestCost }
    ... on FinishedEvent { run { status schedule { totalCost gap } } }
  }
}`;

/** Each subscriber has its own socket, and is there before a worker takes the run. Times start at the event's insert. */
export async function fanOut(databaseUrl: string, source: object, subscribers: number): Promise<Row[]> {
  const api = await spawnServer(["--workers=0"], { DATABASE_URL: databaseUrl }, BUILT);
  const id = await startRun(api, await importCase(api, source));
  const delaysMs: number[] = [];
  const following = Array.from({ length: subscribers }, async () => {
    const sequences: number[] = [];
    for await (const { runEvents } of api.subscribe(PROGRESS, { id })) {
      delaysMs.push(Date.now() - Date.parse(runEvents.createdAt));
      sequences.push(runEvents.sequence);
    }
    return sequences;
  });
  while ((await api.metric("cascata_subscribers")) < subscribers) await sleep(100);
  const worker = await spawnWorker(databaseUrl, DEFAULT_THREADS, BUILT);
  const received = await Promise.all(following);

  let events = 0;
  for await (const { runEvents } of api.subscribe(PROGRESS, { id })) events = runEvents.sequence;
  const whole = received.filter(
    (list) => list.length === events && list.every((sequence, i) => sequence === i + 1),
  );
  await Promise.all([api.stop(), worker.stop()]);
  return [
    {
      name: `Subscribers that got all ${events} events in order`,
      result: `${whole.length}`,
      target: `${subscribers}`,
      met: whole.length === subscribers,
    },
    latencyRow("From an event's insert to a subscriber", delaysMs, 250),
  ];
}

/** One server that also solves, as `npm start` runs it. Only queries that find the run RUNNING count. */
export async function queriesDuringSolve(databaseUrl: string, source: object): Promise<Row[]> {
  const api = await spawnServer([], { DATABASE_URL: databaseUrl, ...DEFAULT_THREADS }, BUILT);
  const scenarioId = await importCase(api, source);
  const samplesMs: number[] = [];
  for (let runs = 0; runs < 20 && samplesMs.length < QUERY_SAMPLES; runs++) {
    const id = await startRun(api, scenarioId);
    for (let status = "QUEUED"; status === "QUEUED" || status === "RUNNING"; await sleep(20)) {
      const start = performance.now();
      ({ status } = (
        await api.query("query ($id: ID!) { run(id: $id) { status scenario { name } } }", { id })
      ).run);
      if (status === "RUNNING") samplesMs.push(performance.now() - start);
    }
  }
  await api.stop();
  return [latencyRow("A small query while a solve runs", samplesMs, 100)];
}
