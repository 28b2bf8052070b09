import { limitPriceUnit, limitStandings } from "../../formats/limit-report.ts";
import { currencyOf } from "../../formats/schedule-quantities.ts";
import type { Case } from "../../model/case.ts";
import { limitUnit } from "../../model/limit-checks.ts";
import type { CostBreakdown, Schedule } from "../../model/schedule.ts";
import type { SolveResult } from "../../model/solve-result.ts";
import { formatProblem, groupProblems, type Problem } from "../../model/validation/index.ts";
import { counted, grouped, periodRanges, printable } from "../../model/wording.ts";
import { gridLines } from "./grid-summary.ts";
import { abridged, row, rows, short } from "./rows.ts";

/** A planner must see every broken limit, as far as a screen allows; of those that bind, the dearest will do. */
const SHOWN_LIMITS = { broken: 40, binding: 5 };

export function describeCase(source: Case): string {
  const { name, horizon, subsystems, reservoirs = [], thermalUnits = [], grid } = source;
  const lengths = horizon.durationsMinutes ?? [horizon.periodMinutes];
  const minutes = [...new Set([Math.min(...lengths), Math.max(...lengths)])].join(" to ");
  const others = {
    storage: source.storages,
    contract: source.contracts,
    limit: source.limits,
    bus: grid?.buses,
    line: grid?.lines,
    link: grid?.links,
  };
  const hydroUnits = reservoirs
    .flatMap(({ plant }) => plant?.unitGroups ?? [])
    .reduce((sum, { count }) => sum + count, 0);
  const parts = [
    `${counted(horizon.periods, "period")} of ${minutes} min`,
    counted(subsystems.length, "subsystem"),
    counted(reservoirs.length, "reservoir"),
    counted(hydroUnits, "hydro unit"),
    counted(thermalUnits.length, "thermal unit"),
    ...Object.entries(others).flatMap(([noun, list]) => (list?.length ? counted(list.length, noun) : [])),
  ];
  return `${printable(name)}: ${parts.join(", ")}`;
}

/** One by one if there are no more than `most`, and otherwise a line for each kind. */
export function printWarnings(warnings: Problem[], most = 3): void {
  const shown = warnings.length > most ? groupProblems(warnings) : warnings;
  for (const warning of shown) console.error(`warning: ${formatProblem(warning)}`);
  if (shown.length < warnings.length) console.error("`cascata check` lists them all.");
}

function words(constant: string): string {
  return constant.toLowerCase().replaceAll("_", " ");
}

export function costLines(
  { currency }: Case,
  cost: CostBreakdown,
  lowerBound: number,
  gap: number,
): string[] {
  const money = (amount: number): string => `${grouped(amount, 2)} ${printable(currency ?? "")}`.trimEnd();
  const parts = {
    fuel: cost.fuel,
    starts: cost.startup,
    deficit: cost.deficit,
    penalties: cost.penalty,
    contracts: cost.contracts,
    future: cost.future,
  };
  return [
    row("Cost", money(cost.total)),
    row(
      "",
      Object.entries(parts)
        .flatMap(([part, amount]) => (amount === undefined ? [] : `${part} ${grouped(amount)}`))
        .join(", "),
    ),
    row("Lower bound", money(lowerBound)),
    row("Gap", `${(100 * Math.max(0, gap)).toFixed(4)} % of the operating cost`),
  ];
}

/** Each broken limit, dearest first, and then the dearest of those that bind. */
export function limitLines(source: Case, schedule: Schedule): string[] {
  const money = printable(currencyOf(source));
  const standings = limitStandings(source, schedule);
  const broken = standings
    .filter(({ status }) => status === "broken")
    .map(({ limit, periods, largestExcess, penaltyCost }) => {
      const excess = `${short(largestExcess)} ${limitUnit(limit)}`.trimEnd();
      const most = limit.on === "TOTAL" || periods.length === 1 ? "" : "up to ";
      return `${printable(limit.name)}: by ${most}${excess} in ${periodRanges(periods)}, costing ${short(penaltyCost)} ${money}`;
    });
  const binding = standings
    .filter(({ status }) => status === "binding")
    .map(({ limit, periods, highestPrice }) => {
      const price = `${short(highestPrice)} ${limitPriceUnit(limit, money)}`;
      return `${printable(limit.name)}: up to ${price} in ${periodRanges(periods)}`;
    });
  return [...rows("Broken", broken, SHOWN_LIMITS.broken), ...rows("Binding", binding, SHOWN_LIMITS.binding)];
}

export function resultLines(source: Case, result: SolveResult): string[] {
  const { schedule, lowerBound, conflicts, stages, families, warnings } = result;
  const seconds = (value: number): string => `${value.toFixed(2)} s`;
  const untold = conflicts.filter(({ message }) => !result.message.includes(message));
  const lines = [
    printable(result.message),
    ...abridged(
      untold.map(({ message }) => `  - ${printable(message)}`),
      20,
    ),
  ];
  if (schedule)
    lines.push(
      ...costLines(source, schedule.cost, schedule.lowerBound, schedule.gap),
      ...limitLines(source, schedule),
      ...gridLines(source, schedule),
    );
  else if (lowerBound !== undefined && result.outcome !== "INFEASIBLE")
    lines.push(row("Lower bound", grouped(lowerBound, 2)));
  lines.push(row("Stopped", `${words(result.stopReason)}, after ${seconds(result.elapsedSeconds)}`));
  stages.forEach((stage, index) => {
    const text = `${words(stage.stage)} ${seconds(stage.seconds)} (${counted(stage.iterations, "iteration")}, ${words(stage.stopReason)})`;
    lines.push(row(index === 0 ? "Stages" : "", text));
  });
  const worked = families.filter((family) => family.seconds > 0);
  if (worked.length > 0)
    lines.push(
      row("Subproblems", worked.map((each) => `${words(each.family)} ${seconds(each.seconds)}`).join(", ")),
    );
  return [...lines, ...warnings.map((warning) => `warning: ${printable(warning)}`)];
}
