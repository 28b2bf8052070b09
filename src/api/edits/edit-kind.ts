import type { Case, UnitGroup } from "../../model/case.ts";
import { quote, suggestion } from "../../model/wording.ts";
import type { Fields } from "../cases/from-input.ts";
import { badInput } from "../errors.ts";
import type { FieldSpec } from "../schema-parts/define-class.ts";

/** One member of the ScenarioEdit input. */
export interface EditKind {
  field: FieldSpec;
  /** Changes the draft in place. The draft is validated only after the last edit. */
  apply(draft: Case, input: Fields): void;
}

export function findNamed<T extends { name: string }>(items: T[] | undefined, name: string, noun: string): T {
  const known = items ?? [];
  return (
    known.find((item) => item.name === name) ??
    badInput(
      `No ${noun} is named ${quote(name)}.${suggestion(
        name,
        known.flatMap((item) => item.name ?? []),
      )}`,
    )
  );
}

export function unitGroupsOf(draft: Case, reservoir: string): UnitGroup[] {
  const { plant } = findNamed(draft.reservoirs, reservoir, "reservoir");
  return plant ? (plant.unitGroups ??= []) : badInput(`The reservoir ${quote(reservoir)} has no plant.`);
}
