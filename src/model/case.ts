import { z } from "zod";
import {
  amount,
  count,
  field,
  listOf,
  money,
  name,
  number,
  optional,
  price,
  seriesOf,
  text,
} from "./field-types.ts";
import { LIMITS } from "./limits.ts";

// The one declaration of a case's fields. Defaults are not filled in, so a case is stored as it was written.

const ownName = field(name, "Unique within its list; other items refer to it.");
const amounts = seriesOf(amount);
const numbers = seriesOf(number);

const horizonSchema = z.strictObject({
  periods: field(z.int().min(1).max(LIMITS.periods), "Number of periods."),
  periodMinutes: field(z.number().min(0.01).max(1e6), "Length of each period.", "min"),
  start: optional(text, "none", "Start of period 1 in ISO 8601, such as 2009-03-02T00:00:00-03:00."),
});

const subsystemSchema = z.strictObject({
  name: ownName,
  demandMw: optional(numbers, "0", "Load to be met.", "MW"),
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
  maxMw: field(amounts, "Output on offer, at no cost.", "MW"),
  minMw: optional(amounts, "0", "Output that cannot be curtailed.", "MW"),
});

const spinningReserveSchema = z.strictObject({
  name: ownName,
  requirementMw: field(amounts, "Room to rise that thermal units which are ON must keep.", "MW"),
  subsystems: optional(listOf(name), "all", "The subsystems whose thermal units count."),
});

const unitGroupSchema = z.strictObject({
  name: ownName,
  count: field(count, "Number of identical units."),
  availableCount: optional(seriesOf(count), "count", "How many of them may run."),
  zonesMw: field(
    listOf(z.tuple([amount, amount]), LIMITS.zonesInUnit).min(1),
    "The [min, max] ranges of output in which a unit may run.",
    "MW",
  ),
  minFlowM3s: optional(amount, "0", "Least flow of a running unit.", "m³/s"),
  maxFlowM3s: field(amount, "Largest flow of a unit.", "m³/s"),
  penstockLoss: optional(amount, "0", "Head lost per square of the unit's flow.", "m/(m³/s)²"),
  efficiency: field(
    listOf(number, 6).min(1),
    "e0 to e5 of e0 + e1·q + e2·h + e3·q·h + e4·q² + e5·h², with unit flow q and net head h.",
  ),
});

const plantSchema = z.strictObject({
  subsystem: field(name, "The subsystem that it feeds."),
  forebayM: field(number, "Upstream water level, constant over the horizon.", "m"),
  tailraceM: field(
    listOf(number, 5),
    "Downstream level as a polynomial in outflow, constant term first.",
    "m",
  ),
  spillRaisesTailrace: optional(z.boolean(), "true", "Whether spill counts in the tailrace's outflow."),
  sharedLoss: optional(amount, "0", "Head lost per square of the plant's turbined flow.", "m/(m³/s)²"),
  reserveMw: optional(amounts, "0", "Room to rise that the running units must keep.", "MW"),
  unitGroups: optional(listOf(unitGroupSchema), "none", "Groups of identical units."),
});

const downstreamSchema = z.strictObject({
  reservoir: field(name, "The reservoir that the outflow reaches."),
  travelHours: optional(amount, "0", "Time that the water takes.", "h"),
  pastOutflowM3s: optional(
    listOf(amount),
    "0",
    "Outflow of the periods before the horizon, the latest last.",
    "m³/s",
  ),
});

const reservoirSchema = z.strictObject({
  name: ownName,
  minVolumeHm3: field(numbers, "Least volume at the end of a period.", "hm³"),
  maxVolumeHm3: field(numbers, "Largest volume at the end of a period.", "hm³"),
  initialVolumeHm3: field(number, "Volume at the start of the horizon.", "hm³"),
  inflowM3s: optional(numbers, "0", "Natural inflow; negative for a withdrawal.", "m³/s"),
  maxSpillM3s: optional(amount, "no limit", "Largest spill.", "m³/s"),
  minOutflowM3s: optional(amounts, "0", "Least turbined flow plus spill.", "m³/s"),
  maxOutflowM3s: optional(amounts, "no limit", "Largest turbined flow plus spill.", "m³/s"),
  downstream: optional(downstreamSchema, "leaves the system", "Where the outflow goes."),
  plant: optional(plantSchema, "none", "The hydro plant at this reservoir."),
});

const pumpSchema = z.strictObject({
  subsystem: field(name, "The subsystem that powers the pump."),
  mwPerM3s: field(amount, "Power drawn per unit of flow.", "MW/(m³/s)"),
});

const channelSchema = z.strictObject({
  name: ownName,
  from: field(name, "The reservoir that the water leaves."),
  to: field(name, "The reservoir that the water reaches."),
  maxM3s: field(amounts, "Largest flow.", "m³/s"),
  travelHours: optional(amount, "0", "Time that the water takes.", "h"),
  pastFlowM3s: optional(
    listOf(amount),
    "0",
    "Flow of the periods before the horizon, the latest last.",
    "m³/s",
  ),
  pump: optional(pumpSchema, "none", "Makes the channel a pumping station."),
});

const costPointSchema = z.strictObject({
  mw: field(amount, "Output at this point.", "MW"),
  cost: field(money, "Fuel cost at that output.", "$/h"),
});

const fuelCostSchema = z.strictObject({
  polynomial: optional(listOf(money, 3), "none", "a0 to a2 of a0 + a1·mw + a2·mw².", "$/h"),
  points: optional(
    listOf(costPointSchema, LIMITS.costPoints).min(1),
    "none",
    "A piecewise-linear curve, in rising order of output.",
  ),
});

const startStepSchema = z.strictObject({
  afterHours: field(amount, "Time off from which this step holds.", "h"),
  cost: field(price, "Cost of such a start.", "$"),
});

const startCostSchema = z.strictObject({
  fixed: optional(price, "0", "Cost of any start.", "$"),
  cold: optional(price, "0", "Further cost of a start from fully cold.", "$"),
  coolingHours: optional(z.number().positive().max(LIMITS.quantity), "1", "Time constant of cooling.", "h"),
  steps: optional(
    listOf(startStepSchema, LIMITS.costPoints).min(1),
    "none",
    "Costs by time off, in rising order of time.",
  ),
});

const trajectorySchema = z.strictObject({
  state: field(z.enum(["STARTING", "STOPPING"]), "The trajectory that it is in: STARTING or STOPPING."),
  periodsDone: field(z.int().min(1), "How many of the trajectory's values it has run."),
});

const initialSchema = z.strictObject({
  on: field(z.boolean(), "Whether the unit is ON."),
  hours: field(amount, "Time already spent on, or off.", "h"),
  mw: field(amount, "Output in the period before the horizon.", "MW"),
  trajectory: optional(trajectorySchema, "none", "For a unit caught starting or stopping; on is then false."),
});

const thermalUnitSchema = z.strictObject({
  name: ownName,
  subsystem: field(name, "The subsystem that it feeds."),
  minMw: field(amount, "Least output when ON.", "MW"),
  maxMw: field(amount, "Largest output.", "MW"),
  cost: field(fuelCostSchema, "Convex fuel cost: either polynomial or points."),
  startCost: optional(
    startCostSchema,
    "0",
    "Either steps, or fixed + cold·(1 − exp(−hours off / coolingHours)).",
  ),
  minUpHours: optional(amount, "0", "Least time ON.", "h"),
  minDownHours: optional(amount, "0", "Least time OFF.", "h"),
  rampUpMwPerHour: optional(amount, "no limit", "Fastest rise.", "MW/h"),
  rampDownMwPerHour: optional(amount, "no limit", "Fastest fall.", "MW/h"),
  startupLimitMw: optional(amount, "minMw", "Largest output in the first ON period.", "MW"),
  shutdownLimitMw: optional(amount, "minMw", "Largest output in the last ON period.", "MW"),
  startupTrajectoryMw: optional(listOf(amount), "none", "Output in each period of STARTING.", "MW"),
  shutdownTrajectoryMw: optional(listOf(amount), "none", "Output in each period of STOPPING.", "MW"),
  reserveMw: optional(amounts, "0", "Room kept below maxMw when ON.", "MW"),
  available: optional(seriesOf(z.int().min(0).max(1)), "1", "0 where the unit must be OFF, else 1."),
  mustRun: optional(z.boolean(), "false", "Whether the unit is ON throughout."),
  initial: field(initialSchema, "The unit's state before the horizon."),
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
  horizon: field(horizonSchema, "The periods to schedule."),
  subsystems: field(
    listOf(subsystemSchema, LIMITS.subsystems).min(1),
    "Regions that each balance supply and demand.",
  ),
  interchanges: optional(listOf(interchangeSchema), "none", "Links between subsystems, one direction each."),
  renewables: optional(listOf(renewableSchema), "none", "Wind, solar and other output with no cost."),
  spinningReserves: optional(listOf(spinningReserveSchema), "none", "Reserve requirements on thermal units."),
  reservoirs: optional(listOf(reservoirSchema, LIMITS.reservoirs), "none", "Reservoirs and their plants."),
  channels: optional(listOf(channelSchema), "none", "Diversions and pumping stations."),
  thermalUnits: optional(listOf(thermalUnitSchema, LIMITS.thermalUnits), "none", "Units that burn fuel."),
  futureCost: optional(
    listOf(cutSchema),
    "none",
    "Cuts: future cost is the largest of 0 and each constant − Σ water value · final volume.",
  ),
});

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
