import { TOLERANCE } from "../physics.ts";
import { figure, printable } from "../wording.ts";

/** Each rule with what it measures, and in which unit. */
const RULES = {
  SHAPE: ["shape", ""],
  BALANCE: ["supply", "MW"],
  DEFICIT: ["deficit", "MW"],
  INTERCHANGE: ["transfer", "MW"],
  RENEWABLE_OUTPUT: ["output", "MW"],
  STORAGE_OUTPUT: ["output", "MW"],
  STORED_ENERGY: ["stored energy", "MWh"],
  STORAGE_BALANCE: ["stated energy", "MWh"],
  CONTRACT: ["power bought", "MW"],
  SPINNING_RESERVE: ["spinning reserve", "MW"],
  THERMAL_STATE: ["state", ""],
  THERMAL_OUTPUT: ["output", "MW"],
  TRAJECTORY: ["output on its trajectory", "MW"],
  RAMP: ["output after its ramp", "MW"],
  STARTUP_LIMIT: ["output in the first ON period", "MW"],
  SHUTDOWN_LIMIT: ["output before the stop", "MW"],
  MIN_UP_TIME: ["time on before the stop", "h"],
  MIN_DOWN_TIME: ["time off before the start", "h"],
  MUST_RUN: ["state", ""],
  UNAVAILABLE: ["state", ""],
  FORCED_OUTAGE: ["state", ""],
  CONFIGURATION: ["state", ""],
  UNITS_AVAILABLE: ["number of running units", ""],
  UNIT_FLOW: ["flow", "m³/s"],
  UNIT_OUTPUT: ["stated output", "MW"],
  FORBIDDEN_ZONE: ["output", "MW"],
  PLANT_RESERVE: ["plant reserve", "MW"],
  SPILL: ["spill", "m³/s"],
  OUTFLOW: ["outflow", "m³/s"],
  CHANNEL_FLOW: ["flow", "m³/s"],
  REVERSIBLE_PUMP: ["flow", "m³/s"],
  VOLUME: ["volume", "hm³"],
  WATER_BALANCE: ["stated volume", "hm³"],
  LIMIT: ["value", ""],
  STATED_LIMIT: ["stated value", ""],
  STATED_COST: ["stated total", ""],
  LOWER_BOUND: ["lower bound", ""],
  LINE_RATING: ["flow", "MW"],
  LINK_FLOW: ["flow", "MW"],
  STATED_FLOW: ["stated flow", "MW"],
  STATED_DEFICIT: ["stated sum of its buses' deficits", "MW"],
} as const;

export type Rule = keyof typeof RULES;
export const rules = Object.keys(RULES) as Rule[];

export interface Violation {
  rule: Rule;
  /** A name; "from → to" for an interchange, "reservoir / group / number" for a hydro unit. */
  item: string;
  /** Counted from 1; absent where the rule is about the whole schedule. */
  period?: number;
  value?: number;
  /** The range that the value should be in; for a forbidden zone, the nearest zone. An open end is absent. */
  min?: number;
  max?: number;
  /** A whole sentence, with the item and the period. */
  message: string;
}

/** Replaces a rule's own words. */
interface Wording {
  measure?: string;
  unit?: string;
}

/** Collects violations. Its methods count periods from 0. */
export class Judge {
  readonly violations: Violation[] = [];

  within(
    rule: Rule,
    item: string,
    period: number | undefined,
    value: number,
    min: number,
    max: number,
    wording?: Wording,
  ): void {
    // Negated so that NaN fails.
    if (!(value >= min - TOLERANCE && value <= max + TOLERANCE))
      this.outside(rule, item, period, value, min, max, wording);
  }

  outside(
    rule: Rule,
    item: string,
    period: number | undefined,
    value: number,
    min: number,
    max: number,
    { measure = RULES[rule][0], unit = RULES[rule][1] }: Wording = {},
  ): void {
    const show = (amount: number): string => `${figure(amount)} ${unit}`.trim();
    let due = value < min ? `below ${show(min)}` : `above ${show(max)}`;
    if (min === max) due = `not ${show(min)}`;
    if (rule === "FORBIDDEN_ZONE") due = `outside its zones; the nearest is ${min} to ${show(max)}`;
    const figures = Object.entries({ value, min, max }).filter(([, amount]) => Number.isFinite(amount));
    this.broken(rule, item, period, `${measure} is ${show(value)}, ${due}`, Object.fromEntries(figures));
  }

  broken(
    rule: Rule,
    item: string,
    period: number | undefined,
    cause: string,
    figures: Partial<Violation> = {},
  ): void {
    if (period === undefined)
      this.violations.push({ rule, item, ...figures, message: `${printable(item)}: ${cause}.` });
    else
      this.violations.push({
        rule,
        item,
        period: period + 1,
        ...figures,
        message: `${printable(item)}, period ${period + 1}: ${cause}.`,
      });
  }
}
