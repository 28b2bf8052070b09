import type { Problem } from "../../model/validation/index.ts";
import { grouped } from "../../model/wording.ts";
import { printWarnings } from "../terminal/summary.ts";

const HEADINGS: Record<string, string> = { SKIPPED: "Skipped", APPROXIMATED: "Approximated" };

/** What every deck has. An unknown record is not routine, and stays a warning. */
export function isRoutineNote({ code }: Problem): boolean {
  return Object.hasOwn(HEADINGS, code);
}

/** What reading a case found: the records that an import skipped or approximated, and then the warnings. */
export function printReading(found: Problem[], detail: "brief" | "full"): void {
  for (const [code, heading] of Object.entries(HEADINGS)) {
    const notes = found.filter((note) => note.code === code);
    if (notes.length === 0) continue;
    const lines = notes.map(
      ({ place, item, count = 1, message }) => `  ${place}, ${item} × ${grouped(count)}: ${message}`,
    );
    console.error(
      detail === "full" ? [`${heading}:`, ...lines].join("\n") : `${heading}: ${countsByFile(notes)}.`,
    );
  }
  if (detail === "brief" && found.some(isRoutineNote)) console.error("`cascata check` says what each means.");
  const warnings = found.filter((warning) => !isRoutineNote(warning));
  printWarnings(warnings, detail === "full" ? Infinity : undefined);
}

function countsByFile(notes: Problem[]): string {
  const counts = new Map<string, number>();
  for (const { place, count = 1 } of notes) counts.set(place, (counts.get(place) ?? 0) + count);
  return [...counts].map(([file, count]) => `${grouped(count)} in ${file}`).join(", ");
}
