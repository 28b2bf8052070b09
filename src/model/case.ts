import { z } from "zod";
import { type busSchema, gridSchema, type lineSchema, type linkSchema, ownBus } from "./case/grid.ts";
import { channelSchema, type plantSchema, reservoirSchema, type unitGroupSchema } from "./case/hydro.ts";
import { limitSchema, type limitTermSchema } from "./case/limit.ts";
import { thermalUnitSchema } from "./case/thermal.ts";
import {
  amount,
  amounts,
  field,
  listOf,
  money,
  name,
  numbers,
  optional,
  ownName,
  price,
  seriesOf,
  text,
} from "./field-types.ts";
import { LIMITS } from "./limits.ts";

// The one declaration of a case's fields, with its longer items in case/.
// Defaults are not filled in, so a case is stored as it was written.

const minutes = z.number().min(0.01).max(1e6);

const horizonSchema = z.strictObject({
  periods: field(z.int().min(1).max(LIMITS.periods), "Number of periods."),
  periodMinutes: field(
    minutes,
    "Length of each period; with durationsMinutes, the step of past flows and trajectories.",
    "min",
  ),
  durationsMinutes: optional(
    listOf(minutes, LIMITS.periods),
    "periodMinutes",
    "Length of each period, where they differ.",
    "min",
  ),
  labels: optional(
    listOf(name, LIMITS.periods),
    "none",
    "A name for the kind of each period, such as peak. No rule uses it.",
  ),
  start: optional(text, "none", "Start of period 1 in ISO 8601, such as 2009-03-02T00:00:00-03:00."),
});

const subsystemSchema = z.strictObject({
  name: ownName,
  demandMw: optional(numbers, "0", "Load to be met. With a grid, the buses hold it.", "MW"),
  deficitCost: optional(price, "demand must be met", "Cost of load that is not met.", "$/MWh"),
});

const interchangeSchema = z.strictObject({
  from: field(name, "The subsystem that sends."),
  to: field(name, "The subsystem that receives."),
  maxMw: field(amounts, "Largest transfer in this direction.", "MW"),
});

const renewableSchema = z.strictObject({
  name: ownName,
  subsystem: field(name, "The subsystem that it feeds."),
  bus: ownBus,
  maxMw: field(amounts, "Output on offer, at no cost.", "MW"),
  minMw: optional(amounts, "0", "Output that cannot be curtailed.", "MW"),
});

const spinningReserveSchema = z.strictObject({
  name: ownName,
  requirementMw: field(amounts, "Room to rise that thermal units which are ON must keep.", "MW"),
  subsystems: optional(listOf(name), "all", "The subsystems whose thermal units count."),
});

const efficiency = z.number().positive().max(1);

const storageSchema = z.strictObject({
  name: ownName,
  subsystem: field(name, "The subsystem that it charges from and feeds."),
  bus: ownBus,
  maxChargeMw: field(amounts, "Largest power drawn.", "MW"),
  maxDischargeMw: field(amounts, "Largest power given.", "MW"),
  initialMwh: field(amount, "Energy stored at the start of the horizon.", "MWh"),
  minMwh: optional(amounts, "0", "Least energy stored at the end of a period.", "MWh"),
  maxMwh: field(amounts, "Largest energy stored at the end of a period.", "MWh"),
  chargeEfficiency: optional(efficiency, "1", "The share of the power drawn that is stored."),
  dischargeEfficiency: optional(efficiency, "1", "The share of the energy taken from store that is given."),
});

const contractSchema = z.strictObject({
  name: ownName,
  subsystem: field(name, "The subsystem that buys or sells."),
  bus: ownBus,
  minMw: optional(numbers, "0", "Least power bought; below 0 it allows a sale.", "MW"),
  maxMw: field(numbers, "Largest power bought; below 0 it demands a sale.", "MW"),
  price: optional(seriesOf(money), "0", "Paid for power bought, and earned for power sold.", "$/MWh"),
});

const cutSchema = z.strictObject({
  constant: field(money, "Future cost with every reservoir at zero volume.", "$"),
  waterValues: field(z.record(z.string(), money), "Cost saved per final volume, by reservoir name.", "$/hm³"),
});

export const caseSchema = z.strictObject({
  $schema: optional(text, "none", "Where an editor finds the JSON Schema."),
  formatVersion: field(z.literal(1), "Always 1."),
  name: field(name, "The case's title."),
  description: optional(text, "none", "Free text."),
  currency: optional(text, "none", "The currency that $ stands for, such as BRL."),
  valueTravellingWater: optional(
    z.boolean(),
    "false",
    "Whether water on its way at the end counts in the future cost, in the reservoir that it will reach.",
  ),
  horizon: field(horizonSchema, "The periods to schedule."),
  subsystems: field(
    listOf(subsystemSchema, LIMITS.subsystems).min(1),
    "Regions that each balance supply and demand.",
  ),
  interchanges: optional(listOf(interchangeSchema), "none", "Links between subsystems, one direction each."),
  renewables: optional(listOf(renewableSchema), "none", "Wind, solar and other output with no cost."),
  storages: optional(listOf(storageSchema), "none", "Batteries and other stores of energy."),
  contracts: optional(listOf(contractSchema), "none", "Power bought from outside the system, or sold to it."),
  spinningReserves: optional(listOf(spinningReserveSchema), "none", "Reserve requirements on thermal units."),
  reservoirs: optional(listOf(reservoirSchema, LIMITS.reservoirs), "none", "Reservoirs and their plants."),
  channels: optional(listOf(channelSchema), "none", "Diversions and pumping stations."),
  thermalUnits: optional(listOf(thermalUnitSchema, LIMITS.thermalUnits), "none", "Units that burn fuel."),
  futureCost: optional(
    listOf(cutSchema),
    "none",
    "Cuts: future cost is the largest of 0 and each constant − Σ water value · final volume.",
  ),
  limits: optional(listOf(limitSchema), "none", "Operating limits on sums of the schedule's quantities."),
  grid: optional(
    gridSchema,
    "power balances by subsystem",
    "The transmission grid. Power then balances at each bus.",
  ),
});

/** The lists whose items have names. */
export const namedLists = [
  "subsystems",
  "renewables",
  "storages",
  "contracts",
  "spinningReserves",
  "reservoirs",
  "channels",
  "thermalUnits",
  "limits",
] as const;

/** The lists of a grid. Their items have names too. */
export const gridLists = ["buses", "lines", "links"] as const;

export type Case = z.infer<typeof caseSchema>;
export type Horizon = z.infer<typeof horizonSchema>;
export type Subsystem = z.infer<typeof subsystemSchema>;
export type Interchange = z.infer<typeof interchangeSchema>;
export type Renewable = z.infer<typeof renewableSchema>;
export type SpinningReserve = z.infer<typeof spinningReserveSchema>;
export type UnitGroup = z.infer<typeof unitGroupSchema>;
export type Plant = z.infer<typeof plantSchema>;
export type Reservoir = z.infer<typeof reservoirSchema>;
export type Channel = z.infer<typeof channelSchema>;
export type ThermalUnit = z.infer<typeof thermalUnitSchema>;
export type Cut = z.infer<typeof cutSchema>;
export type Storage = z.infer<typeof storageSchema>;
export type Contract = z.infer<typeof contractSchema>;
export type Limit = z.infer<typeof limitSchema>;
export type Grid = z.infer<typeof gridSchema>;
export type Bus = z.infer<typeof busSchema>;
export type Line = z.infer<typeof lineSchema>;
export type Link = z.infer<typeof linkSchema>;
export type LimitTerm = z.infer<typeof limitTermSchema>;
