import type { Case } from "../../model/case.ts";
import type { CostBreakdown } from "../../model/schedule.ts";
import type { SolveResult } from "../../model/solve-result.ts";
import { formatProblem, type Problem } from "../../model/validation/index.ts";
import { counted, grouped, printable } from "../../model/wording.ts";

export function describeCase({
  name,
  horizon,
  subsystems,
  reservoirs = [],
  thermalUnits = [],
}: Case): string {
  const hydroUnits = reservoirs
    .flatMap(({ plant }) => plant?.unitGroups ?? [])
    .reduce((sum, { count }) => sum + count, 0);
  const parts = [
    `${counted(horizon.periods, "period")} of ${horizon.periodMinutes} min`,
    counted(subsystems.length, "subsystem"),
    counted(reservoirs.length, "reservoir"),
    counted(hydroUnits, "hydro unit"),
    counted(thermalUnits.length, "thermal unit"),
  ];
  return `${printable(name)}: ${parts.join(", ")}`;
}

/** At most `most` lines, and then one that counts the rest. */
export function abridged(lines: string[], most: number, hint = ""): string[] {
  return lines.length <= most
    ? lines
    : [...lines.slice(0, most), `... and ${grouped(lines.length - most)} more${hint}`];
}

/** The first warning of each kind comes first, so that many of one kind do not hide another. */
export function printWarnings(warnings: Problem[], most = 5): void {
  const firsts = warnings.filter(
    ({ code }, index) => warnings.findIndex((other) => other.code === code) === index,
  );
  const ordered = warnings.length > most ? [...new Set([...firsts, ...warnings])] : warnings;
  const lines = ordered.map((warning) => `warning: ${formatProblem(warning)}`);
  for (const line of abridged(lines, Math.max(most, firsts.length), "; `cascata check` lists them all"))
    console.error(line);
}

function row(label: string, text: string): string {
  return `  ${label.padEnd(13)}${text}`;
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
  const parts = { fuel: cost.fuel, starts: cost.startup, deficit: cost.deficit, future: cost.future };
  return [
    row("Cost", money(cost.total)),
    row(
      "",
      Object.entries(parts)
        .map(([part, amount]) => `${part} ${grouped(amount)}`)
        .join(", "),
    ),
    row("Lower bound", money(lowerBound)),
    row("Gap", `${(100 * Math.max(0, gap)).toFixed(4)} % of the operating cost`),
  ];
}

export function resultLines(source: Case, result: SolveResult): string[] {
  const { schedule, lowerBound, conflicts, stages, families } = result;
  const seconds = (value: number): string => `${value.toFixed(2)} s`;
  const untold = conflicts.filter(({ message }) => !result.message.includes(message));
  const lines = [
    printable(result.message),
    ...abridged(
      untold.map(({ message }) => `  - ${printable(message)}`),
      20,
    ),
  ];
  if (schedule) lines.push(...costLines(source, schedule.cost, schedule.lowerBound, schedule.gap));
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
  return lines;
}
