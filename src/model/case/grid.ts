import { z } from "zod";
import {
  amounts,
  field,
  flags,
  listOf,
  name,
  number,
  numbers,
  optional,
  ownName,
  price,
} from "../field-types.ts";
import { LIMITS } from "../limits.ts";

export const busSchema = z.strictObject({
  name: ownName,
  subsystem: field(name, "The subsystem that its demand and deficit count in."),
  demandMw: optional(numbers, "0", "Load to be met; negative for a fixed supply.", "MW"),
});

export const lineSchema = z.strictObject({
  name: ownName,
  from: field(name, "The bus that a positive flow leaves."),
  to: field(name, "The bus that a positive flow reaches."),
  reactance: field(
    number,
    "Series reactance in the grid's own unit, the same for all lines. It may be negative, but not 0.",
  ),
  maxMw: optional(amounts, "no limit", "Rating: the largest flow, either way.", "MW"),
  inService: optional(flags, "1", "0 where the line is out, else 1."),
});

export const linkSchema = z.strictObject({
  name: ownName,
  from: field(name, "The bus that a positive flow leaves."),
  to: field(name, "The bus that a positive flow reaches."),
  minMw: optional(numbers, "0", "Least flow; below 0 it allows a flow the other way.", "MW"),
  maxMw: field(numbers, "Largest flow.", "MW"),
});

export const gridSchema = z.strictObject({
  buses: field(listOf(busSchema, LIMITS.buses).min(1), "The places at which power balances."),
  lines: optional(
    listOf(lineSchema, LIMITS.lines),
    "none",
    "Lines and transformers, whose flows follow from the reactances.",
  ),
  links: optional(listOf(linkSchema), "none", "Direct-current links, whose flows are chosen."),
  overloadCost: optional(price, "ratings must hold", "Cost of flow beyond a line's rating.", "$/MWh"),
});

/** The field by which an item takes its place in the grid. */
export const ownBus = optional(name, "the case has no grid", "The bus at which it stands.");

export const busShareSchema = z.strictObject({
  bus: field(name, "A bus that the plant feeds."),
  weight: field(
    z.number().min(0).max(LIMITS.quantity),
    "Over the sum of the plant's weights, the share of its output that this bus takes.",
  ),
});
