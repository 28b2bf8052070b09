import { z } from "zod";
import {
  amount,
  amounts,
  count,
  field,
  listOf,
  name,
  number,
  numbers,
  optional,
  ownName,
  price,
  seriesOf,
} from "../field-types.ts";
import { LIMITS } from "../limits.ts";
import { busShareSchema, ownBus } from "./grid.ts";

export const unitGroupSchema = z.strictObject({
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
  startCost: optional(price, "0", "Cost of each change of a unit from off to on.", "$"),
  initialOnCount: optional(
    count,
    "period 1 has no starts",
    "How many of the units were on before the horizon.",
  ),
});

const tailracePieceSchema = z.strictObject({
  fromM3s: field(amount, "Outflow from which this piece holds.", "m³/s"),
  tailraceM: field(
    listOf(number, 5),
    "Downstream level as a polynomial in outflow, constant term first.",
    "m",
  ),
});

export const plantSchema = z.strictObject({
  subsystem: field(name, "The subsystem that it feeds."),
  buses: optional(
    listOf(busShareSchema, LIMITS.busesOfPlant).min(1),
    "the case has no grid",
    "The buses that it feeds.",
  ),
  forebayM: optional(
    number,
    "forebayCurveM is given",
    "Upstream water level, constant over the horizon.",
    "m",
  ),
  forebayCurveM: optional(
    listOf(number, 5).min(1),
    "forebayM is given",
    "Upstream water level as a polynomial in the period's mean volume, constant term first.",
    "m",
  ),
  tailraceM: field(
    listOf(number, 5),
    "Downstream level as a polynomial in outflow, constant term first.",
    "m",
  ),
  tailracePieces: optional(
    listOf(tailracePieceSchema, LIMITS.tailracePieces),
    "none",
    "Polynomials that replace tailraceM from an outflow on, in rising order of outflow.",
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

export const reservoirSchema = z.strictObject({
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
  bus: ownBus,
  mwPerM3s: field(amount, "Power drawn per unit of flow.", "MW/(m³/s)"),
  reversibleWith: optional(
    name,
    "none",
    "The reservoir whose plant is the same machine: nothing is pumped while one of its units is on.",
  ),
});

export const channelSchema = z.strictObject({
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
