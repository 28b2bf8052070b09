import { type LineStanding, lineStandings } from "../../formats/grid-report.ts";
import { currencyOf } from "../../formats/schedule-quantities.ts";
import type { Case } from "../../model/case.ts";
import { hoursOf } from "../../model/periods.ts";
import { TOLERANCE } from "../../model/physics.ts";
import type { Schedule } from "../../model/schedule.ts";
import { periodRanges, printable } from "../../model/wording.ts";
import { rows, short } from "./rows.ts";

const SHOWN = { overloaded: 20, congested: 5, shed: 5 };

/** The overloaded lines, the dearest congested ones, and the buses that shed the most. */
export function gridLines(source: Case, schedule: Schedule): string[] {
  const money = printable(currencyOf(source));
  const standings = lineStandings(source, schedule);
  const told = (status: LineStanding["status"], tell: (standing: LineStanding) => string): string[] =>
    standings
      .filter((standing) => standing.status === status)
      .map((standing) => {
        const { name, from, to } = standing.line;
        return `${printable(`${name} (${from} → ${to})`)}: ${tell(standing)}`;
      });
  const overloaded = told("overloaded", ({ periods, largestExcessMw, penaltyCost }) => {
    const excess = `${periods.length === 1 ? "" : "up to "}${short(largestExcessMw)} MW`;
    return `by ${excess} in ${periodRanges(periods)}, costing ${short(penaltyCost)} ${money}`;
  });
  const congested = told(
    "congested",
    ({ periods, highestPrice }) => `up to ${short(highestPrice)} ${money}/MWh in ${periodRanges(periods)}`,
  );
  return [
    ...rows("Overloaded", overloaded, SHOWN.overloaded),
    ...rows("Congested", congested, SHOWN.congested),
    ...rows("Load shed", shedLines(source, schedule), SHOWN.shed),
  ];
}

function shedLines({ horizon }: Case, { grid }: Schedule): string[] {
  const hours = hoursOf(horizon);
  return (grid?.deficits ?? [])
    .map(({ bus, mw }) => ({
      bus,
      mwh: mw.reduce((sum, value, t) => sum + value * hours[t], 0),
      periods: mw.flatMap((value, t) => (value > TOLERANCE ? t + 1 : [])),
    }))
    .filter(({ periods }) => periods.length > 0)
    .sort((a, b) => b.mwh - a.mwh)
    .map(({ bus, mwh, periods }) => `${printable(bus)}: ${short(mwh)} MWh in ${periodRanges(periods)}`);
}
