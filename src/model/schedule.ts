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
  /** Of soft limits; only for a case with limits. */
  penalty: z.number().optional(),
  /** Purchases less sales; only for a case with contracts. */
  contracts: z.number().optional(),
  future: z.number(),
});

const flag = z.literal([true, false, 1, 0]).transform(Boolean);
const hydroUnitSchema = z.object({ on: z.array(flag), flowM3s: values, mw: values });

// Storages, contracts and limits have no default: filling one in would change the hash of a schedule without it.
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
});

export type Schedule = z.infer<typeof scheduleSchema>;
export type CostBreakdown = z.infer<typeof costSchema>;
export type HydroUnitSchedule = z.infer<typeof hydroUnitSchema>;
