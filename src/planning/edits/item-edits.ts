import type { z } from "zod";
import { type Case, caseSchema, type Grid, type UnitGroup } from "../../model/case.ts";
import { gridSchema } from "../../model/case/grid.ts";
import { unitGroupSchema } from "../../model/case/hydro.ts";
import { isGridList } from "../../model/lists.ts";
import { termNameOf } from "../../model/quantities.ts";
import { counted, quote } from "../../model/wording.ts";
import { fieldsOf } from "../field-shapes.ts";
import { findNamed, refuse } from "../refusal.ts";
import { applyPatch, type Fields, type Patch } from "./patch.ts";
import { dropTerms, followRename } from "./references.ts";

/** The items that edits add, change and remove, by the name that ends such an edit's. */
export const ITEM_KINDS = {
  Subsystem: { list: "subsystems", noun: "subsystem" },
  Interchange: { list: "interchanges", noun: "interchange" },
  Renewable: { list: "renewables", noun: "renewable" },
  Storage: { list: "storages", noun: "storage" },
  Contract: { list: "contracts", noun: "contract" },
  SpinningReserve: { list: "spinningReserves", noun: "spinning reserve" },
  Reservoir: { list: "reservoirs", noun: "reservoir" },
  UnitGroup: { list: "unitGroups", noun: "unit group" },
  Channel: { list: "channels", noun: "channel" },
  ThermalUnit: { list: "thermalUnits", noun: "thermal unit" },
  Cut: { list: "futureCost", noun: "cut" },
  Limit: { list: "limits", noun: "limit" },
  Bus: { list: "buses", noun: "bus" },
  Line: { list: "lines", noun: "line" },
  Link: { list: "links", noun: "link" },
} as const;

export type ItemKind = keyof typeof ITEM_KINDS;

type Lists = Required<Case> & Required<Grid> & { unitGroups: UnitGroup[] };
type ItemOf<K extends ItemKind> = Lists[(typeof ITEM_KINDS)[K]["list"]][number];

interface Keys {
  Interchange: { from: string; to: string };
  UnitGroup: { reservoir: string; name: string };
  /** Counted from 1. */
  Cut: { number: number };
}
type KeyOf<K extends ItemKind> = K extends keyof Keys ? Keys[K] : { name: string };

export type ItemEdits = {
  [K in ItemKind as `add${K}`]: K extends "UnitGroup" ? { reservoir: string; group: UnitGroup } : ItemOf<K>;
} & { [K in ItemKind as `change${K}`]: KeyOf<K> & { set: Patch<ItemOf<K>> } } & {
  /** `withTerms` takes the item out of limits too. */
  [K in ItemKind as `remove${K}`]: KeyOf<K> & { withTerms?: boolean | null };
};

/** Changes the draft in place. The draft is validated only after the last edit. */
export type Step = (draft: Case, edit: Fields) => void;

export function unitGroupsOf(draft: Case, reservoir: string): UnitGroup[] {
  const { plant } = findNamed(draft.reservoirs, reservoir, "reservoir");
  return plant ? (plant.unitGroups ??= []) : refuse(`The reservoir ${quote(reservoir)} has no plant.`);
}

function find(kind: ItemKind, items: Fields[], { name, from, to, number }: Fields): Fields {
  if (kind === "Cut")
    return (
      items[(number as number) - 1] ??
      refuse(`There is no cut ${number}: the case has ${counted(items.length, "cut")}.`)
    );
  if (kind === "Interchange")
    return (
      items.find((item) => item.from === from && item.to === to) ??
      refuse(`No interchange leads from ${quote(String(from))} to ${quote(String(to))}.`)
    );
  return findNamed(items as { name: string }[], String(name), ITEM_KINDS[kind].noun);
}

type List = (typeof ITEM_KINDS)[ItemKind]["list"];

function schemaOf(list: List): z.ZodObject {
  if (list === "unitGroups") return unitGroupSchema;
  const { shape } = fieldsOf(isGridList(list) ? gridSchema : caseSchema).find(({ key }) => key === list)!;
  return (shape as { schema: z.ZodObject }).schema;
}

function itemsIn(draft: Case, list: List, edit: Fields): Fields[] {
  if (list === "unitGroups") return unitGroupsOf(draft, edit.reservoir as string);
  return isGridList(list) ? ((draft.grid ??= { buses: [] })[list] ??= []) : (draft[list] ??= []);
}

function stepsOf(kind: ItemKind): [string, Step][] {
  const { list } = ITEM_KINDS[kind];
  const isNested = list === "unitGroups";
  const schema = schemaOf(list);
  const itemsOf = (draft: Case, edit: Fields): Fields[] => itemsIn(draft, list, edit);
  const nameOf = (item: Fields): string | undefined =>
    kind === "Interchange" ? termNameOf(item as Keys["Interchange"]) : (item.name as string | undefined);

  const add: Step = (draft, edit) =>
    itemsOf(draft, edit).push(applyPatch(schema, isNested ? (edit.group as Fields) : edit));
  const change: Step = (draft, edit) => {
    const item = find(kind, itemsOf(draft, edit), edit);
    const before = nameOf(item);
    const after = nameOf(
      applyPatch(schema, (edit.set ?? refuse("Give the new values in `set`.")) as Fields, item),
    );
    if (before && after && after !== before) followRename(draft, list, before, after);
  };
  const remove: Step = (draft, edit) => {
    const items = itemsOf(draft, edit);
    const [item] = items.splice(items.indexOf(find(kind, items, edit)), 1);
    if (edit.withTerms) dropTerms(draft, list, nameOf(item)!);
  };
  return [
    [`add${kind}`, add],
    [`change${kind}`, change],
    [`remove${kind}`, remove],
  ];
}

export const itemSteps = (Object.keys(ITEM_KINDS) as ItemKind[]).flatMap(stepsOf);
