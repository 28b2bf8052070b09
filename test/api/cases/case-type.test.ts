import { expect, test } from "vitest";
import { useServer } from "../../support/api.ts";
import { everyFieldCase } from "../../support/cases.ts";
import { importCase } from "../../support/runs.ts";

const api = useServer({ workers: 0 });

async function readCase(selection) {
  const id = await importCase(api, everyFieldCase());
  return (await api.query(`query ($id: ID!) { scenario(id: $id) { case { ${selection} } } }`, { id }))
    .scenario.case;
}

test("a case reads typed, with series expanded and defaults filled in", async () => {
  const typed = await readCase(`
    horizon { periods } periods { period startsAt }
    subsystems(names: ["Junction", "São Paulo"]) { demandMw deficitCost }
    spinningReserves { subsystems }
    reservoirs(names: "Lake") {
      maxOutflowM3s downstream { travelHours pastOutflowM3s } plant { spillRaisesTailrace unitGroups { availableCount } }
    }
    thermalUnits(names: "Biomass") { startupLimitMw rampUpMwPerHour startCost { fixed } initial { trajectory { state } } }
    futureCost { waterValues { reservoir value } }`);
  expect(typed.periods[4]).toEqual({ period: 5, startsAt: "2025-03-04T00:00:00-03:00" });
  expect(typed.futureCost[1].waterValues[0]).toEqual({ reservoir: "Água Alta", value: 9000 });
  expect(typed).toMatchObject({
    horizon: { periods: 6 },
    subsystems: [
      { demandMw: Array(6).fill(90), deficitCost: 2500 },
      { demandMw: Array(6).fill(0), deficitCost: null },
    ],
    spinningReserves: [{ subsystems: ["South"] }, { subsystems: null }],
    reservoirs: [
      {
        maxOutflowM3s: null,
        downstream: { travelHours: 0, pastOutflowM3s: [] },
        plant: { spillRaisesTailrace: true, unitGroups: [{ availableCount: Array(6).fill(2) }] },
      },
    ],
    thermalUnits: [
      {
        startupLimitMw: 10,
        rampUpMwPerHour: null,
        startCost: null,
        initial: { trajectory: { state: "STARTING" } },
      },
    ],
  });
});

test("a unit group gives its hill curve and its forbidden zones", async () => {
  const { reservoirs } = await readCase(`reservoirs { plant { idleHeadM fullFlowHeadM unitGroups {
    forbiddenZonesMw { minMw maxMw }
    hillCurve(points: 3) { flowM3s mw allowed }
    lowHead: hillCurve(points: 3, plantHeadM: 50) { mw }
  } } }`);
  const [upper, lake] = reservoirs.map(({ plant }) => plant);
  expect(upper.unitGroups.map((group) => group.forbiddenZonesMw)).toEqual([
    [
      { minMw: 0, maxMw: 15 },
      { minMw: 25, maxMw: 35 },
    ],
    [],
  ]);
  expect(upper.idleHeadM).toBe(100);
  expect(upper.fullFlowHeadM).toBeCloseTo(100 - 0.004 * 145 + (1e-6 - 1e-5) * 145 ** 2);
  expect(lake.unitGroups[0].hillCurve).toEqual([
    { flowM3s: 0, mw: 0, allowed: false },
    { flowM3s: 30, mw: expect.closeTo(26.487), allowed: true },
    { flowM3s: 60, mw: expect.closeTo(52.974), allowed: false },
  ]);
  expect(lake.unitGroups[0].lowHead[2].mw).toBeCloseTo(26.487);
});
