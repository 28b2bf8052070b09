import { expect, test } from "vitest";
import { expectTailFits } from "../../planning/tail.ts";
import { CHANGE_FIELDS, refusal, solveCase, storedCase, useServer } from "../../support/api.ts";
import { everyFieldCase, thermalCase, thermalUnit } from "../../support/cases.ts";
import { finishedRun, thermalSchedule } from "../../support/stored-runs.ts";

const api = useServer({ workers: 1 });

const ROLL = `mutation ($runId: ID!, $fromPeriod: Int!, $periods: Int, $extension: SeriesExtension, $edits: [ScenarioEdit!]) {
  rollScenario(runId: $runId, fromPeriod: $fromPeriod, periods: $periods, extension: $extension, edits: $edits) {
    ${CHANGE_FIELDS} revision { rolledFrom { id } }
  }
}`;

async function roll(runId, fromPeriod, more = {}) {
  const { rollScenario } = await api.query(ROLL, { runId, fromPeriod, ...more });
  expect(rollScenario).toMatchObject({ problems: [], revision: { rolledFrom: { id: runId } } });
  return storedCase(api, rollScenario.scenario.id);
}

test("a case rolled at any period carries its volumes and travelling water", async () => {
  const source = everyFieldCase();
  source.reservoirs[1].downstream = { reservoir: "Pond", travelHours: 1.75, pastOutflowM3s: [70, 20, 50] };
  const { runId, schedule } = await solveCase(api, source, { gap: 0.05 });
  for (let fromPeriod = 2; fromPeriod <= 6; fromPeriod++) {
    const rolled = await roll(runId, fromPeriod);
    expect(rolled.horizon.periods).toBe(7 - fromPeriod);
    expect(expectTailFits(rolled, schedule, fromPeriod).future).toBeCloseTo(schedule.cost.future, 4);
  }
  expect((await roll(runId, 5)).horizon.start).toBe("2025-03-04T00:00:00-03:00");
});

const gasMw = [0, 3, 7, 10, 10, 6, 2, 0];
const cycling = {
  ...thermalCase(),
  horizon: { periods: 8, periodMinutes: 360 },
  subsystems: [{ name: "South", demandMw: gasMw.map((mw) => 50 + mw) }],
  thermalUnits: [
    thermalUnit(),
    thermalUnit({
      ...thermalCase().thermalUnits[1],
      startCost: { cold: 1000, coolingHours: 20 },
      minUpHours: 12,
      startupTrajectoryMw: [3, 7],
      shutdownTrajectoryMw: [6, 2],
    }),
  ],
};
const cyclingSchedule = thermalSchedule(
  cycling,
  {
    Coal: ["ON ON ON ON ON ON ON ON", Array(8).fill(50)],
    Gas: ["OFF STARTING STARTING ON ON STOPPING STOPPING OFF", gasMw],
  },
  Array(8).fill(20),
);

test("a thermal unit carries its state and time, also in mid-trajectory, and pays for its start once", async () => {
  const { id } = await finishedRun(api.database, cycling, cyclingSchedule);
  const states = [];
  for (let fromPeriod = 2; fromPeriod <= 8; fromPeriod++) {
    const rolled = await roll(id, fromPeriod);
    expect(expectTailFits(rolled, cyclingSchedule, fromPeriod).startup).toBe(
      fromPeriod === 2 ? cyclingSchedule.cost.startup : 0,
    );
    expect(rolled.thermalUnits[0].initial).toEqual({ on: true, hours: 10 + 6 * (fromPeriod - 1), mw: 50 });
    const { on, hours, mw, trajectory } = rolled.thermalUnits[1].initial;
    states.push(
      trajectory
        ? `${trajectory.state} ${trajectory.periodsDone} at ${mw}`
        : `${on ? "on" : "off"} ${hours} h`,
    );
  }
  expect(states).toEqual([
    "off 16 h",
    "STARTING 1 at 3",
    "STARTING 2 at 7",
    "on 6 h",
    "on 12 h",
    "STOPPING 1 at 6",
    "STOPPING 2 at 2",
  ]);
});

test("a trajectory's progress adds up over two rolls", async () => {
  const once = await roll((await finishedRun(api.database, cycling, cyclingSchedule)).id, 3);
  const { runId } = await solveCase(api, once);
  expect((await roll(runId, 2)).thermalUnits[1].initial.trajectory).toEqual({
    state: "STARTING",
    periodsDone: 2,
  });
});

test("series go on past the old horizon only as the caller says, and edits apply after", async () => {
  const { id } = await finishedRun(api.database, cycling, cyclingSchedule);
  const demandOf = async (fromPeriod, more) => (await roll(id, fromPeriod, more)).subsystems[0].demandMw;
  expect(await demandOf(7, { periods: 4, extension: "HOLD_LAST" })).toEqual([52, 50, 50, 50]);
  expect(await demandOf(9, { extension: "REPEAT_LAST_DAY" })).toEqual([60, 56, 52, 50, 60, 56, 52, 50]);
  const edits = [{ setSeries: { kind: "DEMAND", name: "South", values: 70, window: { fromPeriod: 3 } } }];
  expect(await demandOf(7, { periods: 3, extension: "HOLD_LAST", edits })).toEqual([52, 50, 70]);
  expect((await refusal(api, ROLL, { runId: id, fromPeriod: 9 })).message).toContain("`extension`");
  expect((await refusal(api, ROLL, { runId: id, fromPeriod: 10 })).message).toContain("fromPeriod is 2 to 9");
});
