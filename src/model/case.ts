import { z } from "zod";

// The one declaration of a case's fields. Defaults are not filled in, so a case is stored as it was written.

const name = z.string().min(1);
const number = z.number();
const amount = z.number().min(0);
const count = z.int().min(0);

function seriesOf<T extends z.ZodType<number>>(value: T): z.ZodUnion<[T, z.ZodArray<T>]> {
  return z.union([value, z.array(value)]);
}

const horizonSchema = z.strictObject({
  periods: z.int().min(1),
  periodMinutes: number.positive(),
  start: z.string().optional(),
});

const subsystemSchema = z.strictObject({
  name,
  demandMw: seriesOf(number).optional(),
  deficitCost: amount.optional(),
});

const interchangeSchema = z.strictObject({ from: name, to: name, maxMw: seriesOf(amount) });

const renewableSchema = z.strictObject({
  name,
  subsystem: name,
  maxMw: seriesOf(amount),
  minMw: seriesOf(amount).optional(),
});

const spinningReserveSchema = z.strictObject({
  name,
  requirementMw: seriesOf(amount),
  subsystems: z.array(name).optional(),
});

const unitGroupSchema = z.strictObject({
  name,
  count,
  availableCount: seriesOf(count).optional(),
  zonesMw: z.array(z.tuple([amount, amount])).min(1),
  minFlowM3s: amount.optional(),
  maxFlowM3s: amount,
  penstockLoss: amount.optional(),
  efficiency: z.array(number).min(1).max(6),
});

const plantSchema = z.strictObject({
  subsystem: name,
  forebayM: number,
  tailraceM: z.array(number).max(5),
  spillRaisesTailrace: z.boolean().optional(),
  sharedLoss: amount.optional(),
  reserveMw: seriesOf(amount).optional(),
  unitGroups: z.array(unitGroupSchema).optional(),
});

const reservoirSchema = z.strictObject({
  name,
  minVolumeHm3: seriesOf(number),
  maxVolumeHm3: seriesOf(number),
  initialVolumeHm3: number,
  inflowM3s: seriesOf(number).optional(),
  maxSpillM3s: amount.optional(),
  minOutflowM3s: seriesOf(amount).optional(),
  maxOutflowM3s: seriesOf(amount).optional(),
  downstream: z
    .strictObject({
      reservoir: name,
      travelHours: amount.optional(),
      pastOutflowM3s: z.array(amount).optional(),
    })
    .optional(),
  plant: plantSchema.optional(),
});

const channelSchema = z.strictObject({
  name,
  from: name,
  to: name,
  maxM3s: seriesOf(amount),
  travelHours: amount.optional(),
  pastFlowM3s: z.array(amount).optional(),
  pump: z.strictObject({ subsystem: name, mwPerM3s: amount }).optional(),
});

const thermalUnitSchema = z.strictObject({
  name,
  subsystem: name,
  minMw: amount,
  maxMw: amount,
  /** Exactly one of the two forms. */
  cost: z.strictObject({
    polynomial: z.array(number).max(3).optional(),
    points: z
      .array(z.strictObject({ mw: amount, cost: number }))
      .min(1)
      .optional(),
  }),
  /** Either `steps` or the other three. */
  startCost: z
    .strictObject({
      fixed: amount.optional(),
      cold: amount.optional(),
      coolingHours: number.positive().optional(),
      steps: z
        .array(z.strictObject({ afterHours: amount, cost: amount }))
        .min(1)
        .optional(),
    })
    .optional(),
  minUpHours: amount.optional(),
  minDownHours: amount.optional(),
  rampUpMwPerHour: amount.optional(),
  rampDownMwPerHour: amount.optional(),
  startupLimitMw: amount.optional(),
  shutdownLimitMw: amount.optional(),
  startupTrajectoryMw: z.array(amount).optional(),
  shutdownTrajectoryMw: z.array(amount).optional(),
  reserveMw: seriesOf(amount).optional(),
  available: seriesOf(z.int().min(0).max(1)).optional(),
  mustRun: z.boolean().optional(),
  initial: z.strictObject({
    on: z.boolean(),
    hours: amount,
    mw: amount,
    /** A unit (with `on: false`) that has run the first `periodsDone` values of a trajectory. */
    trajectory: z
      .strictObject({ state: z.enum(["STARTING", "STOPPING"]), periodsDone: z.int().min(1) })
      .optional(),
  }),
});

const cutSchema = z.strictObject({ constant: number, waterValues: z.record(z.string(), number) });

export const caseSchema = z.strictObject({
  $schema: z.string().optional(),
  formatVersion: z.literal(1),
  name,
  description: z.string().optional(),
  currency: z.string().optional(),
  horizon: horizonSchema,
  subsystems: z.array(subsystemSchema).min(1),
  interchanges: z.array(interchangeSchema).optional(),
  renewables: z.array(renewableSchema).optional(),
  spinningReserves: z.array(spinningReserveSchema).optional(),
  reservoirs: z.array(reservoirSchema).optional(),
  channels: z.array(channelSchema).optional(),
  thermalUnits: z.array(thermalUnitSchema).optional(),
  futureCost: z.array(cutSchema).optional(),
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
