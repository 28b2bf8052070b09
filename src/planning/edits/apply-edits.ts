import { type Case, caseSchema } from "../../model/case.ts";
import { LIMITS } from "../../model/limits.ts";
import { quote, suggestion } from "../../model/wording.ts";
import { PlanningError, refuse } from "../refusal.ts";
import { type ItemEdits, itemSteps, type Step } from "./item-edits.ts";
import { applyPatch, type Fields, type Patch } from "./patch.ts";
import { type SeriesChange, setSeries } from "./series.ts";

/** One step of a change to a case. It has exactly one field. */
export type Edit = Partial<
  ItemEdits & {
    changeDetails: Patch<
      Pick<Case, "name" | "description" | "currency" | "valueTravellingWater" | "horizon" | "grid">
    >;
    setSeries: SeriesChange;
  }
>;

function changeDetails(draft: Case, patch: Fields): void {
  applyPatch(caseSchema, patch, draft);
  // Later edits expand series over the horizon before validation sees it.
  const periods = draft.horizon?.periods;
  if (!(periods >= 1 && periods <= LIMITS.periods)) refuse(`A horizon has 1 to ${LIMITS.periods} periods.`);
}

const steps = new Map<string, Step>([
  ["changeDetails", changeDetails],
  ["setSeries", (draft, change) => setSeries(draft, change as unknown as SeriesChange)],
  ...itemSteps,
]);

/** Applies edits in order to a draft, which may be invalid between them. Gives the kinds that it applied. */
export function applyEdits(draft: Case, edits: Edit[]): string[] {
  return edits.map((edit, index) => {
    const given = Object.entries<unknown>(edit).filter(
      (entry): entry is [string, Fields] => entry[1] != null,
    );
    if (given.length !== 1) refuse(`edits[${index}] must have exactly one field, not ${given.length}.`);
    const [[kind, input]] = given;
    const step =
      steps.get(kind) ??
      refuse(`edits[${index}]: No edit is named ${quote(kind)}.${suggestion(kind, steps.keys())}`);
    try {
      step(draft, input);
    } catch (error) {
      throw error instanceof PlanningError ? refuse(`edits[${index}].${kind}: ${error.message}`) : error;
    }
    return kind;
  });
}
