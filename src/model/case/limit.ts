import { z } from "zod";
import { field, listOf, number, numbers, optional, ownName, price } from "../field-types.ts";
import { LIMITS } from "../limits.ts";
import { limitBases, quantities } from "../quantities.ts";

const period = z.int().min(1).max(LIMITS.periods);

export const limitTermSchema = z.strictObject({
  quantity: field(z.enum(quantities), "What is measured, such as HYDRO_MW."),
  // Room for the two names of an interchange.
  name: field(
    z
      .string()
      .min(1)
      .max(2 * LIMITS.nameLength + 1),
    "The item that it is measured on; from>to for an interchange.",
  ),
  coefficient: optional(numbers, "1", "A factor on the quantity."),
});

export const limitSchema = z.strictObject({
  name: ownName,
  terms: field(listOf(limitTermSchema).min(1), "The limit's value is the sum of coefficient · quantity."),
  min: optional(numbers, "no limit", "Lower bound, in the limit's own unit; a single number for a TOTAL."),
  max: optional(numbers, "no limit", "Upper bound, in the limit's own unit; a single number for a TOTAL."),
  on: optional(
    z.enum(limitBases),
    "PERIOD",
    "What is bounded: the value in each PERIOD, its CHANGE per hour, or the TOTAL of value times hours.",
  ),
  firstPeriod: optional(period, "1", "The first period in which it holds, counted from 1."),
  lastPeriod: optional(period, "the last", "The last period in which it holds."),
  initial: optional(
    number,
    "period 1 is free",
    "For a CHANGE: the value before the horizon, in the limit's own unit.",
  ),
  penalty: optional(
    price,
    "it must hold",
    "Cost of each unit of excess: for each hour, or once for a TOTAL.",
    "$",
  ),
});
