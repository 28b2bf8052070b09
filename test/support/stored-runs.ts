import assert from "node:assert/strict";
import { solveSettingsSchema } from "../../src/model/solve-options.ts";
import { scheduleCost, verifySchedule } from "../../src/model/verifier/index.ts";
import { findRevision } from "../../src/store/revisions/find-revision.ts";
import { beginAttempt } from "../../src/store/runs/begin-attempt.ts";
import { finishRun } from "../../src/store/runs/finish-run.ts";
import { insertRun } from "../../src/store/runs/insert-run.ts";
import { createScenario } from "../../src/store/scenarios/create-scenario.ts";
import { thermalCase } from "./cases.ts";

// Runs written through the store as a worker writes them, for tests that must choose each event and its moment.

export async function queuedRun(database, source = thermalCase(), fields = {}) {
  const scenarioId =
    fields.scenarioId ??
    (await createScenario(database, { case: source, warnings: [], actor: "planning" })).id;
  const { revision } = await findRevision(database, scenarioId);
  const run = {
    revision,
    actor: "planning",
    settings: solveSettingsSchema.parse({}),
    solverVersion: "0",
    ...fields,
  };
  return database.$transaction((tx) => insertRun(tx, run, { action: "START_RUN", summary: "queued" }));
}

/** Queued and taken in one transaction, so that no worker gets in between. */
export function runningRun(database, source?, fields?) {
  return database.$transaction(async (tx) => {
    const run = await queuedRun(tx, source, fields);
    await beginAttempt(tx, run.id, "worker");
    return run;
  });
}

export async function finishedRun(database, source = thermalCase(), schedule = thermalSchedule(), fields?) {
  const run = await runningRun(database, source, fields);
  await finishRun(database, run.id, 1, { result: result({ schedule }) });
  return run;
}

export function iterations(count, offset = 0) {
  return Array.from({ length: count }, (_, i) => ({
    stage: "DUAL",
    iteration: offset + i + 1,
    step: "SERIOUS",
    elapsedSeconds: i / 10,
    dualValue: offset + i,
    multipliers: [
      { kind: "ENERGY", names: ["South"], values: [offset + i, 0.1 + 0.2, -1e-300] },
      { kind: "THERMAL_OUTPUT", names: ["Coal", "Gas"], values: [20, 50, 20] },
    ],
  }));
}

export function result(fields = {}) {
  return {
    outcome: fields.schedule ? "SOLVED" : "NOT_FOUND",
    stopReason: "GAP_REACHED",
    message: "Done.",
    conflicts: [],
    warnings: [],
    multipliers: iterations(1)[0].multipliers,
    stages: [],
    families: [],
    elapsedSeconds: 1,
    ...fields,
  };
}

/** A feasible schedule of a one-subsystem thermal case, from each unit's states and outputs. */
export function thermalSchedule(
  source = thermalCase(),
  units = { Coal: ["ON ON ON", [60, 100, 80]], Gas: ["OFF ON OFF", [0, 30, 0]] },
  marginalCost = [20, 50, 20],
) {
  const decisions = {
    formatVersion: 1,
    subsystems: [{ name: "South", deficitMw: marginalCost.map(() => 0), marginalCost }],
    interchanges: [],
    renewables: [],
    channels: [],
    thermalUnits: Object.entries(units).map(([name, [states, mw]]) => ({
      name,
      state: states.split(" "),
      mw,
    })),
    reservoirs: [],
  };
  const schedule = { ...decisions, cost: scheduleCost(source, decisions).cost, lowerBound: 0, gap: 1 };
  assert.deepEqual(verifySchedule(source, schedule).violations, []);
  return schedule;
}
