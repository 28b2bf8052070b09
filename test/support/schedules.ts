import type { Case } from "../../src/model/case.ts";
import type { Schedule } from "../../src/model/schedule.ts";

// Schedules worked out on paper, so that they owe nothing to the solver or the verifier.

/** The optimum of `thermalCase`. */
export function thermalSchedule(): Schedule {
  return {
    formatVersion: 1,
    cost: { total: 6900, fuel: 6700, startup: 200, deficit: 0, future: 0 },
    lowerBound: 6831,
    gap: 0.01,
    subsystems: [{ name: "South", deficitMw: [0, 0, 0], marginalCost: [20, 50, 20] }],
    interchanges: [],
    renewables: [],
    channels: [],
    reservoirs: [],
    thermalUnits: [
      { name: "Coal", state: ["ON", "ON", "ON"], mw: [60, 100, 80] },
      { name: "Gas", state: ["OFF", "ON", "OFF"], mw: [0, 30, 0] },
    ],
  };
}

/** Two half-hours of a cascade with a pump, wind, an interchange and a deficit, and a feasible schedule of it. */
export function cascade(): { source: Case; schedule: Schedule } {
  const source: Case = {
    formatVersion: 1,
    name: "Cascade",
    currency: "BRL",
    horizon: { periods: 2, periodMinutes: 30, start: "2025-03-03T23:30:00-03:00" },
    subsystems: [
      { name: "South", demandMw: [40, 15] },
      { name: "North", demandMw: [20, 30], deficitCost: 1000 },
    ],
    interchanges: [{ from: "South", to: "North", maxMw: 25 }],
    renewables: [{ name: "Wind", subsystem: "South", maxMw: 20, minMw: 1 }],
    reservoirs: [
      {
        name: "Upper",
        minVolumeHm3: 9,
        maxVolumeHm3: 11,
        initialVolumeHm3: 10,
        inflowM3s: 20,
        maxSpillM3s: 60,
        minOutflowM3s: 10,
        maxOutflowM3s: 200,
        downstream: { reservoir: "Lower", travelHours: 0.625, pastOutflowM3s: [40, 80] },
        plant: {
          subsystem: "South",
          forebayM: 204.5,
          tailraceM: [100, 0.03],
          sharedLoss: 0.0002,
          reserveMw: 5,
          unitGroups: [
            {
              name: "G1",
              count: 2,
              availableCount: [2, 1],
              zonesMw: [
                [40, 50],
                [10, 20],
              ],
              minFlowM3s: 5,
              maxFlowM3s: 55,
              penstockLoss: 0.0004,
              efficiency: [0.8, 0.001, 0.0005],
            },
          ],
        },
      },
      { name: "Lower", minVolumeHm3: 0, maxVolumeHm3: 5, initialVolumeHm3: 1 },
    ],
    channels: [
      { name: "Pump", from: "Lower", to: "Upper", maxM3s: 10, pump: { subsystem: "South", mwPerM3s: 2 } },
    ],
    futureCost: [
      { constant: 20_000, waterValues: { Upper: 1000, Lower: 500 } },
      { constant: 5000, waterValues: { Upper: 100 } },
    ],
  };
  // Head 204.5 − 103 − 0.5 − 1 = 100 m and efficiency 0.9, so 50 m³/s give 44.145 MW.
  const running = () => ({ on: [true, true], flowM3s: [50, 50], mw: [44.145, 44.145] });
  const schedule: Schedule = {
    formatVersion: 1,
    cost: { total: 12_135.9, fuel: 0, startup: 0, deficit: 2500, future: 9635.9 },
    lowerBound: 12_000,
    gap: 0.0516,
    subsystems: [
      { name: "South", deficitMw: [0, 0], marginalCost: [0, -1.5] },
      { name: "North", deficitMw: [0, 5], marginalCost: [0, 1000] },
    ],
    interchanges: [{ from: "South", to: "North", mw: [20, 25] }],
    renewables: [{ name: "Wind", mw: [15.855, 3.855] }],
    channels: [{ name: "Pump", flowM3s: [0, 4] }],
    thermalUnits: [],
    reservoirs: [
      {
        name: "Upper",
        volumeHm3: [9.856, 9.7192],
        spillM3s: [50, 50],
        waterValue: [1000, 1000],
        unitGroups: [{ name: "G1", units: [running(), { on: [false, false], flowM3s: [0, 0], mw: [0, 0] }] }],
      },
      // Arrivals are 0.75·80 + 0.25·40 = 70 and 0.75·100 + 0.25·80 = 95 m³/s.
      { name: "Lower", volumeHm3: [1.126, 1.2898], spillM3s: [0, 0], waterValue: [500, 500], unitGroups: [] },
    ],
  };
  return { source, schedule };
}
