import { Int } from "type-graphql";
import type { Case } from "../../model/case.ts";
import { counted, quote } from "../../model/wording.ts";
import type { CaseList } from "../../store/revisions/load-items.ts";
import { applyInput, type Fields } from "../cases/from-input.ts";
import { itemTypes } from "../cases/item-types.ts";
import { badInput } from "../errors.ts";
import { defineInput, type FieldSpec } from "../schema-parts/define-class.ts";
import { type EditKind, findNamed, unitGroupsOf } from "./edit-kind.ts";
import { followRename } from "./follow-rename.ts";

/** How an edit points at one item of a list. */
interface Address {
  list: CaseList | "unitGroups";
  noun: string;
  key: Record<string, FieldSpec>;
  find(items: Fields[], key: Fields): Fields;
}

function byName(list: Address["list"], noun: string, scope: Record<string, FieldSpec> = {}): Address {
  return {
    list,
    noun,
    key: { ...scope, name: [() => String, `The ${noun}'s name.`] },
    find: (items, { name }) => findNamed(items as { name: string }[], name as string, noun),
  };
}

const inReservoir: Record<string, FieldSpec> = {
  reservoir: [() => String, "The reservoir whose plant holds the group."],
};

const addresses: Address[] = [
  byName("subsystems", "subsystem"),
  {
    list: "interchanges",
    noun: "interchange",
    key: {
      from: [() => String, "The subsystem that sends."],
      to: [() => String, "The subsystem that receives."],
    },
    find: (items, { from, to }) =>
      items.find((item) => item.from === from && item.to === to) ??
      badInput(`No interchange leads from ${quote(from as string)} to ${quote(to as string)}.`),
  },
  byName("renewables", "renewable"),
  byName("spinningReserves", "spinning reserve"),
  byName("reservoirs", "reservoir"),
  byName("unitGroups", "unit group", inReservoir),
  byName("channels", "channel"),
  byName("thermalUnits", "thermal unit"),
  {
    list: "futureCost",
    noun: "cut",
    key: { number: [() => Int, "The cut's place in the list, from 1."] },
    find: (items, { number }) =>
      items[(number as number) - 1] ??
      badInput(`There is no cut ${number}: the case has ${counted(items.length, "cut")}.`),
  },
];

function editsOf({ list, noun, key, find }: Address): [string, EditKind][] {
  const { name, schema, input, patch } = itemTypes[list];
  const isNested = list === "unitGroups";
  const itemsOf = (draft: Case, edit: Fields): Fields[] =>
    isNested ? unitGroupsOf(draft, edit.reservoir as string) : (draft[list] ??= []);

  const addition = isNested
    ? defineInput(`${name}Addition`, `A new ${noun}.`, { ...inReservoir, group: [() => input, "The group."] })
    : input;
  const change = defineInput(`${name}Change`, `Which ${noun} changes, and how.`, {
    ...key,
    set: [() => patch, "The new values. References follow a new name."],
  });
  const removal = defineInput(`${name}Key`, `Points at one ${noun}.`, key);

  const add: EditKind["apply"] = (draft, edit) =>
    itemsOf(draft, edit).push(applyInput(schema, isNested ? (edit.group as Fields) : edit));
  const update: EditKind["apply"] = (draft, edit) => {
    const item = applyInput(schema, edit.set as Fields, find(itemsOf(draft, edit), edit));
    if (item.name && item.name !== edit.name)
      followRename(draft, list, edit.name as string, item.name as string);
  };
  const remove: EditKind["apply"] = (draft, edit) => {
    const items = itemsOf(draft, edit);
    items.splice(items.indexOf(find(items, edit)), 1);
  };
  return [
    [`add${name}`, { field: [() => addition, `Adds the ${noun} at the end of its list.`], apply: add }],
    [`change${name}`, { field: [() => change, `Changes some fields of the ${noun}.`], apply: update }],
    [
      `remove${name}`,
      { field: [() => removal, `Removes the ${noun}, but not what refers to it.`], apply: remove },
    ],
  ];
}

export const itemEdits: Record<string, EditKind> = Object.fromEntries(addresses.flatMap(editsOf));
