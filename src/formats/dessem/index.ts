import { CaseError, type Problem, validateCase } from "../../model/validation/index.ts";
import type { Case } from "../../model/case.ts";
import { loadDeck } from "./deck.ts";
import { caseOf } from "./mapping/index.ts";
import type { DeckOptions } from "./options.ts";
import { Report } from "./report.ts";
import { DeckFiles, type Entry } from "./source/deck-files.ts";

/** The case that a DESSEM deck describes. Its warnings begin with what was skipped or approximated. Throws `CaseError`. */
export async function readDeck(
  entries: Entry[],
  options: DeckOptions = {},
): Promise<{ case: Case; warnings: Problem[] }> {
  const report = new Report();
  const deck = await loadDeck(new DeckFiles(entries), report);
  const mapped = caseOf(deck, report, options);
  report.throwIfAny();
  const { case: valid, problems, warnings } = validateCase(mapped);
  if (!valid) throw new CaseError(problems);
  return { case: valid, warnings: [...report.warnings, ...warnings] };
}
