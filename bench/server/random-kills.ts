import { randomInt } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { everyFieldCase } from "../../test/support/cases.ts";
import { spawnServer, spawnWorker } from "../../test/support/processes.ts";
import { follow, importCase, startRun } from "../../test/support/runs.ts";
import { BUILT, type Row } from "./common.ts";

const MAX_KILLS = 20;

/** Two workers solve small runs. At random moments one gets `kill -9` and is replaced. */
export async function randomKills(databaseUrl: string, runs: number): Promise<Row[]> {
  const api = await spawnServer(["--workers=0"], { DATABASE_URL: databaseUrl }, BUILT);
  const scenarioId = await importCase(api, everyFieldCase());
  const runIds: string[] = [];
  while (runIds.length < runs) runIds.push(await startRun(api, scenarioId));

  let settled = false;
  // `toEnd` rejects on a hole, a repeat or a second ending.
  const endings = Promise.allSettled(runIds.map((id) => follow(api, id).toEnd())).finally(
    () => (settled = true),
  );
  const workers = await Promise.all([1, 2].map(() => spawnWorker(databaseUrl, {}, BUILT)));
  const workerLogs = workers.map(({ logs }) => logs);
  const killedAtMs = new Map<number, number>();
  while (killedAtMs.size < MAX_KILLS) {
    await sleep(randomInt(300, 1500));
    if (settled) break;
    const victim = randomInt(2);
    killedAtMs.set(workers[victim].pid, Date.now());
    await workers[victim].stop("SIGKILL");
    workers[victim] = await spawnWorker(databaseUrl, {}, BUILT);
    workerLogs.push(workers[victim].logs);
  }

  const ended = (await endings).flatMap((ending) => (ending.status === "fulfilled" ? [ending.value] : []));
  await Promise.all([api, ...workers].map((cascata) => cascata.stop()));
  const succeeded = ended.filter(({ status }) => status === "SUCCEEDED").length;
  const retried = ended.filter(({ attempts }) => attempts.length > 1).length;

  const attempts = workerLogs.flat().filter(({ msg }) => msg === "solve started");
  const takeoversSeconds = attempts.flatMap(({ runId, attempt, time }) => {
    const lost = attempts.find((other) => other.runId === runId && other.attempt === attempt - 1);
    return lost && killedAtMs.has(lost.pid) ? [(Date.parse(time) - killedAtMs.get(lost.pid)!) / 1000] : [];
  });
  const slowest = Math.max(...takeoversSeconds);
  return [
    {
      name: `Runs that ended exactly once, with ${killedAtMs.size} kills`,
      result: `${ended.length} (${succeeded} succeeded, ${retried} taken up again)`,
      target: `${runs}`,
      met: ended.length === runs,
    },
    {
      name: `From a kill to the run's next attempt (${takeoversSeconds.length} samples)`,
      result: takeoversSeconds.length > 0 ? `worst ${slowest.toFixed(1)} s` : "no kill hit a solve",
      target: "≤ 15 s",
      met: takeoversSeconds.length > 0 && slowest <= 15,
    },
  ];
}
