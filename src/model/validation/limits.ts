import type { Case, Limit } from "../case.ts";
import { limitSpan } from "../limit-checks.ts";
import { QUANTITIES } from "../quantities.ts";
import { counted, quote } from "../wording.ts";
import type { Findings, Path } from "./problem.ts";
import { crossing } from "./ranges.ts";
import { type Draft, itemsOf } from "./shape.ts";

/** A limit bounds something, in periods that exist, and asks of a reserve only that it be large enough. */
export function checkLimits(draft: Draft<Case>, findings: Findings): void {
  for (const [limit, path] of itemsOf(draft.limits, "limits")) {
    checkPeriods(limit, draft.horizon?.periods, path, findings);
    checkBounds(limit, path, findings);
    checkReserves(limit, path, findings);
  }
}

function checkPeriods(limit: Draft<Limit>, periods = Infinity, path: Path, findings: Findings): void {
  const { firstPeriod = 1, lastPeriod = Infinity } = limit;
  const beyond = (["firstPeriod", "lastPeriod"] as const).filter((key) => (limit[key] ?? 1) > periods);
  for (const key of beyond)
    findings.add(
      "OUT_OF_RANGE",
      [...path, key],
      `The horizon has only ${counted(periods, "period")}, found ${limit[key]}.`,
    );
  if (beyond.length === 0 && firstPeriod > lastPeriod)
    findings.add(
      "CROSSED_LIMITS",
      [...path, "firstPeriod"],
      `firstPeriod (${firstPeriod}) is after lastPeriod (${lastPeriod}).`,
    );
}

function checkBounds(limit: Draft<Limit>, path: Path, findings: Findings): void {
  if (!("min" in limit || "max" in limit)) findings.add("MISSING_FIELD", path, 'Give "min", "max" or both.');
  const listed = (["min", "max"] as const).filter((key) => limit.on === "TOTAL" && Array.isArray(limit[key]));
  for (const key of listed)
    findings.add(
      "WRONG_TYPE",
      [...path, key],
      "A limit on a TOTAL has one number for a bound, not one a period.",
    );
  if (listed.length > 0) return;
  const { firstPeriod = 1, lastPeriod = Infinity } = limit;
  const message = crossing(
    "min",
    limit.min,
    "max",
    limit.max,
    (period) => period + 1 >= firstPeriod && period < lastPeriod,
  );
  if (message) findings.add("CROSSED_LIMITS", [...path, "min"], message);
}

function checkReserves(limit: Draft<Limit>, path: Path, findings: Findings): void {
  let reserve: string | undefined;
  for (const [{ quantity, coefficient }, termPath] of itemsOf(limit.terms, ...path, "terms")) {
    if (quantity === undefined || !QUANTITIES[quantity].isReserve) continue;
    reserve ??= quantity;
    if ([coefficient].flat().some((value = 0) => value < 0))
      findings.add(
        "RESERVE_MISUSED",
        [...termPath, "coefficient"],
        `${quantity} cannot have a negative coefficient: a limit can only ask for more reserve.`,
      );
  }
  if (reserve && limit.max !== undefined)
    findings.add(
      "RESERVE_MISUSED",
      [...path, "max"],
      `A limit with ${reserve} cannot have a "max": it can only ask for more reserve.`,
    );
  if (reserve && limit.on === "CHANGE")
    findings.add(
      "RESERVE_MISUSED",
      [...path, "on"],
      `A limit with ${reserve} is on PERIOD or TOTAL, not on CHANGE.`,
    );
}

/** Limits, and parts of them, that have no effect. */
export function warnOfLimits({ limits = [], reservoirs = [], horizon }: Case, warnings: Findings): void {
  const withoutPlant = new Set(reservoirs.flatMap(({ name, plant }) => (plant ? [] : name)));
  limits.forEach((limit, index) => {
    const warn = (keys: Path, message: string): void =>
      warnings.add("NO_EFFECT", ["limits", index, ...keys], message);
    const { start, end } = limitSpan(limit, horizon);
    if (start >= end) warn([], 'It covers only period 1, whose change is free without "initial".');
    if (limit.initial !== undefined && limit.on !== "CHANGE")
      warn(["initial"], 'It counts only in a limit with "on": "CHANGE".');
    limit.terms.forEach(({ quantity, name }, term) => {
      if (QUANTITIES[quantity].needsPlant && withoutPlant.has(name))
        warn(["terms", term], `${quote(name)} has no plant, so its ${quantity} is always 0.`);
    });
  });
}
