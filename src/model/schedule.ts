import { z } from "zod";

const name = z.string();
const values = z.array(z.number());

export const thermalStates = ["OFF", "STARTING", "ON", "STOPPING"] as const;
export type ThermalState = (typeof thermalStates)[number];

const costSchema = z.object({
  total: z.number(),
  fuel: z.number(),
  startup: z.number(),
  deficit: z.number(),
  /** Of soft limits and overloads; only for a case with limits or a grid. */
  penalty: z.number().optional(),
  /** Purchases less sales; only for a case with contracts. */
  contracts: z.number().optional(),
  future: z.number(),
});

const flag = z.literal([true, false, 1, 0]).transform(Boolean);
const hydroUnitSchema = z.object({ on: z.array(flag), flowM3s: values, mw: values });

/** Per MWh. Every bus's price follows from these; other programs' schedules lack them. */
const gridPricesSchema = z.object({
  /** At the first bus of each island; 0 in a period in which the bus is not one. */
  references: z.array(z.object({ bus: name, price: values })).default([]),
  /** Signed: what one more MW from `from` to `to` costs, through the line's rating and any limits on it. */
  lines: z.array(z.object({ name, price: values })).default([]),
  /** Only buses at a kink, whose cost of more load is not what the rest gives. */
  buses: z.array(z.object({ name, marginalCost: values })).default([]),
});

const gridScheduleSchema = z.object({
  links: z.array(z.object({ name, mw: values })).default([]),
  /** Only buses that have one. */
  deficits: z.array(z.object({ bus: name, mw: values })).default([]),
  /**
   * Only lines that reach their rating in some period. The price, per MWh, is what a MW more of rating
   * saves; parallel lines share it.
   */
  lines: z.array(z.object({ name, mw: values, price: values })).default([]),
  prices: gridPricesSchema.optional(),
});

// Storages, contracts, limits and the grid have no default: filling one in would change the hash of a schedule without it.
export const scheduleSchema = z.object({
  formatVersion: z.literal(1),
  cost: costSchema,
  lowerBound: z.number(),
  gap: z.number(),
  subsystems: z.array(z.object({ name, deficitMw: values, marginalCost: values })),
  interchanges: z.array(z.object({ from: name, to: name, mw: values })).default([]),
  renewables: z.array(z.object({ name, mw: values })).default([]),
  storages: z.array(z.object({ name, mw: values, storedMwh: values })).optional(),
  contracts: z.array(z.object({ name, mw: values })).optional(),
  channels: z.array(z.object({ name, flowM3s: values })).default([]),
  thermalUnits: z.array(z.object({ name, state: z.array(z.enum(thermalStates)), mw: values })).default([]),
  reservoirs: z
    .array(
      z.object({
        name,
        volumeHm3: values,
        spillM3s: values,
        waterValue: values,
        unitGroups: z.array(z.object({ name, units: z.array(hydroUnitSchema) })).default([]),
      }),
    )
    .default([]),
  limits: z.array(z.object({ name, value: values, price: values })).optional(),
  grid: gridScheduleSchema.optional(),
});

export type Schedule = z.infer<typeof scheduleSchema>;
export type GridSchedule = z.infer<typeof gridScheduleSchema>;
export type GridPrices = z.infer<typeof gridPricesSchema>;
export type CostBreakdown = z.infer<typeof costSchema>;
export type HydroUnitSchedule = z.infer<typeof hydroUnitSchema>;
