import { type Case, caseSchema } from "../../model/case.ts";
import { LIMITS } from "../../model/limits.ts";
import { applyInput, type Fields } from "../cases/from-input.ts";
import { CaseDetailsPatch } from "../cases/item-types.ts";
import { ApiError, badInput } from "../errors.ts";
import { defineInput, type FieldSpec } from "../schema-parts/define-class.ts";
import type { EditKind } from "./edit-kind.ts";
import { itemEdits } from "./item-edits.ts";
import { SeriesChange, setSeries } from "./series-edit.ts";

const MAX_EDITS = 5000;

function changeDetails(draft: Case, patch: Fields): void {
  applyInput(caseSchema, patch, draft);
  // Later edits expand series over the horizon before validation sees it.
  const periods = draft.horizon?.periods;
  if (!(periods >= 1 && periods <= LIMITS.periods)) badInput(`A horizon has 1 to ${LIMITS.periods} periods.`);
}

const editKinds: Record<string, EditKind> = {
  changeDetails: {
    field: [() => CaseDetailsPatch, "Changes the case's texts or its horizon."],
    apply: changeDetails,
  },
  setSeries: {
    field: [() => SeriesChange, "Sets demand, inflow or renewable output in some or all periods."],
    apply: (draft, change) => setSeries(draft, change as unknown as SeriesChange),
  },
  ...itemEdits,
};

export type Edit = Record<string, Fields | null | undefined>;

export const ScenarioEdit = defineInput(
  "ScenarioEdit",
  "One step of a change to a case. Give exactly one field.",
  Object.fromEntries(
    Object.entries(editKinds).map(
      ([
        name,
        {
          field: [type, description],
        },
      ]): [string, FieldSpec] => [name, [type, description, { nullable: true }]],
    ),
  ),
);

/** Applies edits in order to a draft, which may be invalid between them. Gives the kinds that it applied. */
export function applyEdits(draft: Case, edits: Edit[]): string[] {
  if (edits.length > MAX_EDITS) badInput(`A change has at most ${MAX_EDITS} edits, not ${edits.length}.`);
  return edits.map((edit, index) => {
    const given = Object.entries(edit).filter((entry): entry is [string, Fields] => entry[1] != null);
    if (given.length !== 1) badInput(`edits[${index}] must have exactly one field, not ${given.length}.`);
    const [[kind, input]] = given;
    try {
      editKinds[kind].apply(draft, input);
    } catch (error) {
      throw error instanceof ApiError ? badInput(`edits[${index}].${kind}: ${error.message}`) : error;
    }
    return kind;
  });
}
