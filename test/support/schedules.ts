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

/** Half an hour and then an hour and a half with moving head, storage, a contract, a trip and limits. */
export function operatedDay(): { source: Case; schedule: Schedule } {
  const unit = {
    subsystem: "South",
    minMw: 20,
    maxMw: 100,
    cost: { polynomial: [100, 20] },
    configurationOf: "Twin",
  };
  const source: Case = {
    formatVersion: 1,
    name: "Operated day",
    valueTravellingWater: true,
    horizon: {
      periods: 2,
      periodMinutes: 30,
      durationsMinutes: [30, 90],
      start: "2025-03-03T23:30:00-03:00",
    },
    subsystems: [{ name: "South", demandMw: [88.9463475, 98.22866] }],
    storages: [
      {
        name: "Battery",
        subsystem: "South",
        maxChargeMw: 10,
        maxDischargeMw: 5,
        initialMwh: 10,
        maxMwh: 15,
        chargeEfficiency: 0.8,
        dischargeEfficiency: 0.5,
      },
    ],
    contracts: [{ name: "Border", subsystem: "South", minMw: -10, maxMw: 5, price: [30, 40] }],
    reservoirs: [
      {
        name: "Upper",
        minVolumeHm3: 9,
        maxVolumeHm3: 11,
        initialVolumeHm3: 10,
        downstream: { reservoir: "Lower", travelHours: 1, pastOutflowM3s: [20, 40, 60] },
        plant: {
          subsystem: "South",
          forebayCurveM: [100, 10],
          tailraceM: [100],
          tailracePieces: [{ fromM3s: 80, tailraceM: [101] }],
          unitGroups: [
            {
              name: "G1",
              count: 2,
              zonesMw: [[20, 50]],
              maxFlowM3s: 60,
              efficiency: [0.9],
              startCost: 7,
              initialOnCount: 1,
            },
          ],
        },
      },
      { name: "Lower", minVolumeHm3: 0, maxVolumeHm3: 5, initialVolumeHm3: 1 },
    ],
    channels: [
      {
        name: "Pump",
        from: "Lower",
        to: "Upper",
        maxM3s: 10,
        pump: { subsystem: "South", mwPerM3s: 0, reversibleWith: "Upper" },
      },
    ],
    thermalUnits: [
      {
        name: "Coal",
        ...unit,
        availableMw: 70,
        costFactor: [2, 1],
        stopCost: 11,
        minUpHours: 100,
        forcedOutage: [0, 1],
        mustRun: true,
        initial: { on: true, hours: 10, mw: 50 },
      },
      { name: "Gas", ...structuredClone(unit), initial: { on: false, hours: 10, mw: 0 } },
    ],
    futureCost: [{ constant: 20_000, waterValues: { Upper: 1000, Lower: 500 } }],
    limits: [
      {
        name: "Reserve",
        terms: [
          { quantity: "THERMAL_RESERVE_MW", name: "Coal" },
          { quantity: "HYDRO_RESERVE_MW", name: "Upper" },
        ],
        min: 15,
      },
      {
        name: "Swing",
        terms: [{ quantity: "OUTFLOW_M3S", name: "Upper" }],
        on: "CHANGE",
        initial: 40,
        max: 25,
        penalty: 2,
      },
      {
        name: "Energy",
        terms: [
          { quantity: "STORAGE_MW", name: "Battery", coefficient: 2 },
          { quantity: "CONTRACT_MW", name: "Border" },
        ],
        on: "TOTAL",
        min: -10,
        penalty: 10,
      },
    ],
  };
  const schedule: Schedule = {
    formatVersion: 1,
    // Swing is passed by 8⅓ for 1.5 h, and Energy by 0.5. The future counts 0.36 hm³ on its way to Lower.
    cost: { total: 11_098, fuel: 1850, startup: 18, deficit: 0, penalty: 30, contracts: -525, future: 9725 },
    lowerBound: 11_070.62,
    gap: 0.01,
    subsystems: [{ name: "South", deficitMw: [0, 0], marginalCost: [40, 20] }],
    interchanges: [],
    renewables: [],
    storages: [{ name: "Battery", mw: [-10, 4], storedMwh: [14, 2] }],
    contracts: [{ name: "Border", mw: [5, -10] }],
    channels: [{ name: "Pump", flowM3s: [0, 0] }],
    thermalUnits: [
      { name: "Coal", state: ["ON", "OFF"], mw: [50, 0] },
      { name: "Gas", state: ["OFF", "ON"], mw: [0, 20] },
    ],
    reservoirs: [
      {
        name: "Upper",
        volumeHm3: [9.91, 9.37],
        spillM3s: [0, 0],
        waterValue: [1000, 1000],
        // Heads are 199.55 − 100 and 196.4 − 101 m, and a unit gives 0.44145 MW for each metre.
        unitGroups: [
          {
            name: "G1",
            units: [
              { on: [true, true], flowM3s: [50, 50], mw: [43.9463475, 42.11433] },
              { on: [false, true], flowM3s: [0, 50], mw: [0, 42.11433] },
            ],
          },
        ],
      },
      // Half an hour of 40 m³/s arrives, and then half an hour each of 60, 50 and 100.
      { name: "Lower", volumeHm3: [1.072, 1.45], spillM3s: [0, 0], waterValue: [500, 500], unitGroups: [] },
    ],
    limits: [
      { name: "Reserve", value: [26.0536525, 15.77134], price: [0, 0] },
      { name: "Swing", value: [50, 100], price: [0, 2] },
      { name: "Energy", value: [-15, -2], price: [10, 10] },
    ],
  };
  return { source, schedule };
}

/**
 * Three equal lines in a ring and an island on a link, with the optimum. Period 1 is free. In period 2 AC binds and the
 * link cannot carry the island's demand. In period 3 AB is out. The prices at A, B, C and Isle are 20 throughout, then
 * 20, 50, 80 and 1,000, then 20, 50, 50 and 20.
 */
export function triangle(): { source: Case; schedule: Schedule } {
  const unit = (name: string, subsystem: string, bus: string, costPerMwh: number) => ({
    name,
    subsystem,
    bus,
    minMw: 0,
    maxMw: 200,
    cost: { polynomial: [0, costPerMwh] },
    startupLimitMw: 200,
    mustRun: true,
    initial: { on: true, hours: 10, mw: 50 },
  });
  const source: Case = {
    formatVersion: 1,
    name: "Triangle",
    currency: "BRL",
    horizon: { periods: 3, periodMinutes: 30, start: "2025-03-03T18:00:00-03:00" },
    subsystems: [{ name: "North" }, { name: "South", deficitCost: 1000 }],
    thermalUnits: [unit("Cheap", "North", "A", 20), unit("Dear", "South", "B", 50)],
    grid: {
      buses: [
        { name: "A", subsystem: "North" },
        { name: "B", subsystem: "South" },
        { name: "C", subsystem: "South", demandMw: [90, 150, 100] },
        { name: "Isle", subsystem: "South", demandMw: [10, 25, 10] },
      ],
      lines: [
        { name: "AB", from: "A", to: "B", reactance: 0.1, maxMw: 100, inService: [1, 1, 0] },
        { name: "BC", from: "B", to: "C", reactance: 0.1 },
        { name: "AC", from: "A", to: "C", reactance: 0.1, maxMw: 80 },
      ],
      links: [{ name: "Cable", from: "A", to: "Isle", maxMw: 20 }],
    },
  };
  const schedule: Schedule = {
    formatVersion: 1,
    cost: { total: 7500, fuel: 5000, startup: 0, deficit: 2500, penalty: 0, future: 0 },
    lowerBound: 7500,
    gap: 0,
    subsystems: [
      { name: "North", deficitMw: [0, 0, 0], marginalCost: [20, 20, 20] },
      { name: "South", deficitMw: [0, 5, 0], marginalCost: [20, 37_000 / 175, 5200 / 110] },
    ],
    interchanges: [],
    renewables: [],
    channels: [],
    reservoirs: [],
    thermalUnits: [
      { name: "Cheap", state: ["ON", "ON", "ON"], mw: [100, 110, 90] },
      { name: "Dear", state: ["ON", "ON", "ON"], mw: [0, 60, 20] },
    ],
    // AB carries 30, 10 and 0 MW, and BC 30, 70 and 20.
    grid: {
      links: [{ name: "Cable", mw: [10, 20, 10] }],
      deficits: [{ bus: "Isle", mw: [0, 5, 0] }],
      lines: [{ name: "AC", mw: [60, 80, 80], price: [0, 90, 30] }],
      prices: {
        references: [
          { bus: "A", price: [20, 20, 20] },
          { bus: "Isle", price: [20, 1000, 20] },
        ],
        lines: [{ name: "AC", price: [0, 90, 30] }],
        buses: [],
      },
    },
  };
  return { source, schedule };
}
