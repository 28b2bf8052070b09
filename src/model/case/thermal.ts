import { z } from "zod";
import {
  amount,
  amounts,
  field,
  flags,
  listOf,
  money,
  name,
  optional,
  ownName,
  price,
} from "../field-types.ts";
import { LIMITS } from "../limits.ts";
import { ownBus } from "./grid.ts";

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

export const thermalUnitSchema = z.strictObject({
  name: ownName,
  subsystem: field(name, "The subsystem that it feeds."),
  bus: ownBus,
  minMw: field(amount, "Least output when ON.", "MW"),
  maxMw: field(amount, "Largest output.", "MW"),
  availableMw: optional(
    amounts,
    "maxMw",
    "Largest output of the derated unit; it caps spinning reserve too.",
    "MW",
  ),
  cost: field(fuelCostSchema, "Convex fuel cost: either polynomial or points."),
  costFactor: optional(amounts, "1", "A factor on the fuel cost."),
  startCost: optional(
    startCostSchema,
    "0",
    "Either steps, or fixed + cold·(1 − exp(−hours off / coolingHours)).",
  ),
  stopCost: optional(price, "0", "Cost of each time that the unit leaves ON.", "$"),
  minUpHours: optional(amount, "0", "Least time ON.", "h"),
  minDownHours: optional(amount, "0", "Least time OFF.", "h"),
  rampUpMwPerHour: optional(amount, "no limit", "Fastest rise.", "MW/h"),
  rampDownMwPerHour: optional(amount, "no limit", "Fastest fall.", "MW/h"),
  startupLimitMw: optional(amount, "minMw", "Largest output in the first ON period.", "MW"),
  shutdownLimitMw: optional(amount, "minMw", "Largest output in the last ON period.", "MW"),
  startupTrajectoryMw: optional(listOf(amount), "none", "Output in each period of STARTING.", "MW"),
  shutdownTrajectoryMw: optional(listOf(amount), "none", "Output in each period of STOPPING.", "MW"),
  reserveMw: optional(amounts, "0", "Room kept below maxMw when ON.", "MW"),
  available: optional(flags, "1", "0 where the unit must be OFF, else 1."),
  forcedOutage: optional(
    flags,
    "0",
    "1 where the unit is OFF after a trip, whatever its ramps, minimum up time or mustRun; else 0.",
  ),
  mustRun: optional(z.boolean(), "false", "Whether the unit is ON throughout."),
  configurationOf: optional(
    name,
    "none",
    "A plant's name. Of the units that share it, at most one is not OFF in a period.",
  ),
  initial: field(initialSchema, "The unit's state before the horizon."),
});
