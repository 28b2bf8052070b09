import { Float, InputType, Int } from "type-graphql";
import type { z } from "zod";
import { caseSchema } from "../../model/case.ts";
import { ITEM_NOUNS } from "../../model/quantities.ts";
import type { Edit } from "../../planning/edits/apply-edits.ts";
import { ITEM_KINDS, type ItemKind } from "../../planning/edits/item-edits.ts";
import type { Fields } from "../../planning/edits/patch.ts";
import { inFileForm } from "../cases/from-input.ts";
import { CaseDetailsPatch, itemTypes } from "../cases/item-types.ts";
import { PeriodWindow } from "../cases/periods.ts";
import { ApiError, badInput } from "../errors.ts";
import { Maybe, Prop } from "../schema-parts/decorators.ts";
import { defineInput, type FieldSpec } from "../schema-parts/define-class.ts";
import { type SeriesKind, SeriesKindEnum } from "./series-edit.ts";

const MAX_EDITS = 5000;

/** One member of the ScenarioEdit input, and how its value becomes that of planning's edit. */
interface Member {
  field: FieldSpec;
  translate?(input: Fields): Fields;
}

@InputType({ description: "New values of one forecast. Other series are fields of their items' changes." })
class SeriesChange {
  @Prop(() => SeriesKindEnum, "Which forecast.") kind!: SeriesKind;
  @Prop(
    () => String,
    "The subsystem, reservoir, renewable, line or link. On a grid, a subsystem's buses share its demand in their present proportions, and the name may be that of a bus.",
  )
  name!: string;
  @Prop(() => [Float], "One value for the whole window, or one a period of it, in MW or m³/s.")
  values!: number[];
  @Maybe(() => PeriodWindow, "The periods to set. By default all.") window?: PeriodWindow | null;
}

const inReservoir: Record<string, FieldSpec> = {
  reservoir: [() => String, "The reservoir whose plant holds the group."],
};

/** How an edit points at one item. */
function keyOf(kind: ItemKind): Record<string, FieldSpec> {
  if (kind === "Cut") return { number: [() => Int, "The cut's place in the list, from 1."] };
  if (kind === "Interchange")
    return {
      from: [() => String, "The subsystem that sends."],
      to: [() => String, "The subsystem that receives."],
    };
  return {
    ...(kind === "UnitGroup" && inReservoir),
    name: [() => String, `The ${ITEM_KINDS[kind].noun}'s name.`],
  };
}

const withTerms: FieldSpec = [
  () => Boolean,
  "Also take it out of limits, and remove the limits that measure nothing else.",
  { nullable: true },
];

function under(key: string, schema: z.ZodObject): Member["translate"] {
  return (input) => ({ ...input, [key]: inFileForm(schema, input[key] as Fields) });
}

function membersOf(kind: ItemKind): [string, Member][] {
  const { list, noun } = ITEM_KINDS[kind];
  const { schema, input, patch } = itemTypes[list];
  const key = keyOf(kind);
  const isNested = kind === "UnitGroup";
  const addition = isNested
    ? defineInput(`${kind}Addition`, `A new ${noun}.`, { ...inReservoir, group: [() => input, "The group."] })
    : input;
  const change = defineInput(`${kind}Change`, `Which ${noun} changes, and how.`, {
    ...key,
    set: [() => patch, "The new values. References follow a new name."],
  });
  const removal = defineInput(`${kind}Key`, `Points at one ${noun}.`, {
    ...key,
    ...(list in ITEM_NOUNS && { withTerms }),
  });
  return [
    [
      `add${kind}`,
      {
        field: [() => addition, `Adds the ${noun} at the end of its list.`],
        translate: isNested ? under("group", schema) : (item) => inFileForm(schema, item),
      },
    ],
    [
      `change${kind}`,
      { field: [() => change, `Changes some fields of the ${noun}.`], translate: under("set", schema) },
    ],
    [`remove${kind}`, { field: [() => removal, `Removes the ${noun}, but not what refers to it.`] }],
  ];
}

const members = new Map<string, Member>([
  [
    "changeDetails",
    {
      field: [() => CaseDetailsPatch, "Changes the case's texts, its horizon or its grid as a whole."],
      translate: (patch) => inFileForm(caseSchema, patch),
    },
  ],
  [
    "setSeries",
    {
      field: [
        () => SeriesChange,
        "Sets demand, inflow, renewable output, or a series of a line or link, in some or all periods.",
      ],
    },
  ],
  ...(Object.keys(ITEM_KINDS) as ItemKind[]).flatMap(membersOf),
]);

export type EditInput = Record<string, Fields | null | undefined>;

export const ScenarioEdit = defineInput(
  "ScenarioEdit",
  "One step of a change to a case. Give exactly one field.",
  Object.fromEntries(
    [...members].map(([name, { field }]) => [name, [field[0], field[1], { nullable: true }]]),
  ),
);

export function toEdits(inputs: EditInput[] | null | undefined): Edit[] {
  if (inputs && inputs.length > MAX_EDITS)
    badInput(`A change has at most ${MAX_EDITS} edits, not ${inputs.length}.`);
  return (inputs ?? []).map((edit, index) =>
    Object.fromEntries(
      Object.entries(edit).map(([kind, input]) => {
        try {
          return [kind, input && (members.get(kind)!.translate?.(input) ?? input)];
        } catch (error) {
          throw error instanceof ApiError ? badInput(`edits[${index}].${kind}: ${error.message}`) : error;
        }
      }),
    ),
  );
}
