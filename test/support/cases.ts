import { readFileSync } from "node:fs";
import type { Case, Reservoir, ThermalUnit } from "../../src/model/case.ts";

// Each call makes a fresh case, so a test may change it.

export const referenceCasePath = new URL("../../examples/brazil-2009.json", import.meta.url).pathname;

export function referenceCase(): Case {
  return JSON.parse(readFileSync(referenceCasePath, "utf8"));
}

export function thermalUnit(overrides: Partial<ThermalUnit> = {}): ThermalUnit {
  return {
    name: "Coal",
    subsystem: "South",
    minMw: 20,
    maxMw: 100,
    cost: { polynomial: [100, 20] },
    initial: { on: true, hours: 10, mw: 50 },
    ...overrides,
  };
}

/** Two units that give 0.8829 MW per m³/s at a constant head of 100 m. */
export function reservoir(overrides: Partial<Reservoir> = {}): Reservoir {
  return {
    name: "Lake",
    minVolumeHm3: 10,
    maxVolumeHm3: 100,
    initialVolumeHm3: 50,
    inflowM3s: 20,
    plant: {
      subsystem: "South",
      forebayM: 200,
      tailraceM: [100],
      unitGroups: [{ name: "G1", count: 2, zonesMw: [[20, 50]], maxFlowM3s: 60, efficiency: [0.9] }],
    },
    ...overrides,
  };
}

/** Coal runs at 60, 100 and 80 MW; Gas starts for the peak and gives 30 MW. The optimum is 6,900. */
export function thermalCase(): Case {
  return {
    formatVersion: 1,
    name: "Two thermal units",
    horizon: { periods: 3, periodMinutes: 60 },
    subsystems: [{ name: "South", demandMw: [60, 130, 80] }],
    thermalUnits: [
      thermalUnit(),
      thermalUnit({
        name: "Gas",
        minMw: 10,
        maxMw: 50,
        cost: { polynomial: [100, 50] },
        startCost: { fixed: 200 },
        startupLimitMw: 50,
        shutdownLimitMw: 50,
        initial: { on: false, hours: 10, mw: 0 },
      }),
    ],
  };
}

/** One plant, one thermal unit and one cut over four hours. */
export function tinyCase(): Case {
  return {
    formatVersion: 1,
    name: "Tiny",
    currency: "BRL",
    horizon: { periods: 4, periodMinutes: 60, start: "2025-03-03T00:00:00-03:00" },
    subsystems: [{ name: "South", demandMw: [80, 120, 170, 100], deficitCost: 1000 }],
    reservoirs: [reservoir()],
    thermalUnits: [thermalUnit()],
    futureCost: [{ constant: 1_000_000, waterValues: { Lake: 8000 } }],
  };
}

/** Demand in period 2 is 350 MW above all that can run, and there is no deficit cost. */
export function infeasibleCase(): Case {
  return {
    ...thermalCase(),
    name: "Too much demand",
    subsystems: [{ name: "South", demandMw: [60, 500, 80] }],
  };
}

/** A feasible case of six half-hours that uses every field of the format but those that `operatorCase` adds. */
export function everyFieldCase(): Case {
  return {
    $schema: "./case.schema.json",
    formatVersion: 1,
    name: "Every field",
    description: "Two subsystems, a cascade with a pump, and four thermal units.",
    currency: "BRL",
    horizon: { periods: 6, periodMinutes: 30, start: "2025-03-03T22:00:00-03:00" },
    subsystems: [
      { name: "South", demandMw: [150, 170, 210, 240, 200, 160], deficitCost: 2000 },
      { name: "São Paulo", demandMw: 90, deficitCost: 2500 },
      { name: "Junction" },
    ],
    interchanges: [
      { from: "South", to: "São Paulo", maxMw: 60 },
      { from: "São Paulo", to: "Junction", maxMw: [40, 40, 30, 30, 40, 40] },
      { from: "Junction", to: "South", maxMw: 50 },
    ],
    renewables: [{ name: "Wind", subsystem: "São Paulo", maxMw: [30, 35.5, 20, 10, 25, 40], minMw: 5 }],
    spinningReserves: [
      { name: "Southern", requirementMw: [5, 5, 10, 10, 5, 5], subsystems: ["South"] },
      { name: "All", requirementMw: 12 },
    ],
    reservoirs: [
      {
        name: "Água Alta",
        minVolumeHm3: [10, 10, 10, 10, 10, 20],
        maxVolumeHm3: 100,
        initialVolumeHm3: 50,
        inflowM3s: [40, 42, 44, 46, 48, -2],
        maxSpillM3s: 300,
        minOutflowM3s: 10,
        maxOutflowM3s: 400,
        downstream: { reservoir: "Lake", travelHours: 0.75, pastOutflowM3s: [30, 35] },
        plant: {
          subsystem: "South",
          forebayM: 300,
          tailraceM: [200, 0.004, -1e-6],
          spillRaisesTailrace: false,
          sharedLoss: 1e-5,
          reserveMw: 2,
          unitGroups: [
            {
              name: "Large",
              count: 2,
              availableCount: [2, 2, 1, 1, 2, 2],
              zonesMw: [
                [15, 25],
                [35, 55],
              ],
              minFlowM3s: 10,
              maxFlowM3s: 65,
              penstockLoss: 2e-4,
              efficiency: [0.5, 0.008, 0.004, 1e-6, -8e-5, -2e-5],
            },
            { name: "Small", count: 1, zonesMw: [[0, 12]], maxFlowM3s: 15, efficiency: [0.88] },
          ],
        },
      },
      reservoir({ downstream: { reservoir: "Pond" } }),
      { name: "Pond", minVolumeHm3: 0, maxVolumeHm3: 5, initialVolumeHm3: 1 },
    ],
    channels: [
      {
        name: "Pump",
        from: "Pond",
        to: "Água Alta",
        maxM3s: 10,
        pump: { subsystem: "South", mwPerM3s: 2.4 },
      },
      {
        name: "Canal",
        from: "Água Alta",
        to: "Pond",
        maxM3s: [5, 5, 5, 0, 0, 5],
        travelHours: 0.5,
        pastFlowM3s: [3],
      },
    ],
    thermalUnits: [
      thermalUnit({
        cost: { polynomial: [100, 20, 0.05] },
        rampUpMwPerHour: 60,
        rampDownMwPerHour: 80,
        reserveMw: 3,
        mustRun: true,
      }),
      thermalUnit({
        name: "Gas",
        subsystem: "São Paulo",
        minMw: 20,
        maxMw: 70,
        cost: {
          points: [
            { mw: 20, cost: 700 },
            { mw: 50, cost: 1600 },
            { mw: 70, cost: 2400 },
          ],
        },
        startCost: {
          steps: [
            { afterHours: 1, cost: 100 },
            { afterHours: 4, cost: 250 },
          ],
        },
        minUpHours: 1,
        minDownHours: 1,
        startupLimitMw: 40,
        shutdownLimitMw: 45,
        startupTrajectoryMw: [5, 12],
        shutdownTrajectoryMw: [8],
        initial: { on: false, hours: 3, mw: 0 },
      }),
      thermalUnit({
        name: "Oil",
        minMw: 5,
        maxMw: 40,
        cost: { polynomial: [50, 90] },
        startCost: { fixed: 40, cold: 120, coolingHours: 3 },
        available: [1, 1, 1, 1, 0, 0],
        initial: { on: false, hours: 2, mw: 0 },
      }),
      thermalUnit({
        name: "Biomass",
        subsystem: "São Paulo",
        minMw: 10,
        maxMw: 30,
        cost: { polynomial: [0, 25] },
        startupTrajectoryMw: [3, 7],
        initial: { on: false, hours: 0.5, mw: 3, trajectory: { state: "STARTING", periodsDone: 1 } },
      }),
    ],
    futureCost: [
      { constant: 2_000_000, waterValues: { "Água Alta": 16_000, Lake: 8000, Pond: 0 } },
      { constant: 1_500_000, waterValues: { "Água Alta": 9000, Lake: 5000 } },
    ],
  };
}

/** `everyFieldCase` with the rest of the format: unequal periods, moving head, storage, contracts, trips and limits. */
export function operatorCase(): Case {
  const source = everyFieldCase();
  source.valueTravellingWater = true;
  source.horizon.durationsMinutes = [30, 30, 30, 30, 60, 90];
  source.horizon.labels = ["off-peak", "off-peak", "peak", "peak", "off-peak", "off-peak"];
  const plant = source.reservoirs[0].plant;
  delete plant.forebayM;
  plant.forebayCurveM = [290, 0.25, -0.001];
  plant.tailracePieces = [{ fromM3s: 100, tailraceM: [200.19, 0.002] }];
  Object.assign(plant.unitGroups[0], { startCost: 30, initialOnCount: 1 });
  source.channels[0].pump.reversibleWith = "Água Alta";
  const [coal, gas, oil] = source.thermalUnits;
  Object.assign(coal, { availableMw: [100, 100, 90, 90, 100, 100], costFactor: [1, 1, 1.1, 1.1, 1, 1] });
  Object.assign(gas, { stopCost: 25, configurationOf: "Twin" });
  Object.assign(oil, { forcedOutage: [0, 0, 0, 1, 0, 0], configurationOf: "Twin" });
  source.storages = [
    {
      name: "Battery",
      subsystem: "South",
      maxChargeMw: 10,
      maxDischargeMw: [10, 10, 15, 15, 10, 10],
      initialMwh: 10,
      minMwh: [0, 0, 0, 0, 0, 5],
      maxMwh: 20,
      chargeEfficiency: 0.9,
      dischargeEfficiency: 0.95,
    },
  ];
  source.contracts = [
    {
      name: "Border",
      subsystem: "São Paulo",
      minMw: -10,
      maxMw: [20, 20, 40, 40, 20, 20],
      price: [35, 35, 60, 60, 35, 35],
    },
  ];
  source.limits = [
    {
      name: "Corridor",
      terms: [
        { quantity: "INTERCHANGE_MW", name: "South>São Paulo" },
        { quantity: "HYDRO_MW", name: "Lake", coefficient: [0.5, 0.5, 0.25, 0.25, 0.5, 0.5] },
      ],
      max: [80, 80, 70, 70, 80, 80],
    },
    {
      name: "River swing",
      terms: [{ quantity: "OUTFLOW_M3S", name: "Água Alta" }],
      on: "CHANGE",
      min: -60,
      max: 60,
      initial: 35,
      penalty: 5,
    },
    {
      name: "Coal quota",
      terms: [{ quantity: "THERMAL_MW", name: "Coal" }],
      on: "TOTAL",
      max: 200,
      firstPeriod: 2,
      lastPeriod: 5,
      penalty: 100,
    },
  ];
  return source;
}

/** `operatorCase` on a grid, with every field that a grid brings: a ring with a series capacitor, and a linked island. */
export function gridCase(): Case {
  const source = operatorCase();
  delete source.interchanges;
  for (const subsystem of source.subsystems) delete subsystem.demandMw;
  source.grid = {
    buses: [
      { name: "Dam", subsystem: "South" },
      { name: "Port", subsystem: "South", demandMw: [150, 170, 210, 240, 200, 160] },
      { name: "Capacitor", subsystem: "Junction" },
      { name: "Sé", subsystem: "São Paulo", demandMw: 80 },
      { name: "Isle", subsystem: "São Paulo", demandMw: [10, 10, 12, 12, 10, -2] },
    ],
    lines: [
      { name: "Dam-Port 1", from: "Dam", to: "Port", reactance: 0.1, maxMw: 60 },
      {
        name: "Dam-Port 2",
        from: "Dam",
        to: "Port",
        reactance: 0.1,
        maxMw: 60,
        inService: [1, 1, 0, 0, 1, 1],
      },
      { name: "Dam-Capacitor", from: "Dam", to: "Capacitor", reactance: 0.25 },
      { name: "Capacitor-Sé", from: "Capacitor", to: "Sé", reactance: -0.05 },
      { name: "Sé-Port", from: "Sé", to: "Port", reactance: 0.1, maxMw: [50, 50, 40, 40, 50, 50] },
    ],
    links: [{ name: "Cable", from: "Sé", to: "Isle", minMw: -5, maxMw: [15, 15, 10, 10, 15, 15] }],
    overloadCost: 900,
  };
  source.reservoirs[0].plant.buses = [{ bus: "Dam", weight: 1 }];
  source.reservoirs[1].plant.buses = [
    { bus: "Dam", weight: 1 },
    { bus: "Port", weight: 3 },
  ];
  source.channels[0].pump.bus = "Dam";
  for (const item of [...source.renewables, ...source.storages, ...source.contracts, ...source.thermalUnits])
    item.bus = item.subsystem === "South" ? "Port" : "Sé";
  source.limits[0].terms = [
    { quantity: "LINE_MW", name: "Dam-Capacitor" },
    { quantity: "LINK_MW", name: "Cable", coefficient: 0.5 },
  ];
  return source;
}

/** A pglib-uc instance with the units of `thermalCase` and some wind. */
export function pglibInstance() {
  const generator = (name: string, min: number, max: number, costPerMwh: number, on: number) => ({
    name,
    must_run: 0,
    power_output_minimum: min,
    power_output_maximum: max,
    ramp_up_limit: 60,
    ramp_down_limit: 70,
    ramp_startup_limit: 45,
    ramp_shutdown_limit: 40,
    time_up_minimum: 1,
    time_down_minimum: 2,
    power_output_t0: on * 50,
    unit_on_t0: on,
    time_up_t0: on * 10,
    time_down_t0: (1 - on) * 12,
    startup: [
      { lag: 2, cost: 200 },
      { lag: 6, cost: 300 },
    ],
    piecewise_production: [min, max].map((mw) => ({ mw, cost: 100 + costPerMwh * mw })),
  });
  return {
    time_periods: 3,
    demand: [60, 130, 80],
    reserves: [3, 6, 4],
    thermal_generators: { Coal: generator("Coal", 20, 100, 20, 1), Gas: generator("Gas", 10, 50, 50, 0) },
    renewable_generators: {
      Wind: { name: "Wind", power_output_minimum: [0, 1, 0], power_output_maximum: [5, 10, 5] },
    },
  };
}
