import { z } from "zod";
import { caseSchema } from "../../model/case.ts";
import { type FieldNote, fieldNotes, unwrap } from "../../model/field-types.ts";
import type { Path } from "../../model/validation/problem.ts";
import { textCell, headingKey } from "../table/labels.ts";
import { isPlainTimeHeading } from "../table/time-headings.ts";
import { SHEET_NAMES } from "./sheet-names.ts";

// A workbook's sheets and columns follow from the case's schema. Only their names are given.

/** Short lists that take a column a term. */
const TERMS: Record<string, number> = { forebayCurveM: 5, tailraceM: 5, efficiency: 6, polynomial: 3 };
/** The heading of a list of plain values. */
const VALUE_HEADINGS: Record<string, string> = {
  subsystems: "subsystem",
  pastOutflowM3s: "outflowM3s",
  pastFlowM3s: "flowM3s",
  durationsMinutes: "minutes",
  labels: "label",
};
/** The heading by which rows of other sheets name an item of this list. */
const OWNER_HEADINGS: Record<string, string> = {
  spinningReserves: "reserve",
  reservoirs: "reservoir",
  unitGroups: "unitGroup",
  channels: "channel",
  thermalUnits: "unit",
  limits: "limit",
};
/** The lists whose items the cells of other sheets name. */
export type ReferredList = "subsystems" | "reservoirs" | "buses";
/** By a field; for "from" and "to", by the case's field that holds them. */
const REFERENCES: Record<string, ReferredList> = {
  subsystem: "subsystems",
  subsystems: "subsystems",
  interchanges: "subsystems",
  reservoir: "reservoirs",
  reversibleWith: "reservoirs",
  channels: "reservoirs",
  bus: "buses",
  grid: "buses",
};

/** These come last on their sheets, group after group, so that the other cells stay where formulas and scripts expect them. */
const APPENDED = [
  [
    "valueTravellingWater",
    "forebayCurveM",
    "availableMw",
    "costFactor",
    "stopCost",
    "forcedOutage",
    "configurationOf",
  ],
  ["grid", "bus"],
];

export const CASE_SHEET = "Case";
export const GUIDE_SHEET = "Guide";
/** Stands in an item's cell where the values are on the series' own sheet. */
export const SERIES_MARK = "series";

export interface Column {
  heading: string;
  /** From the row's item; empty where the item is itself a value. */
  path: Path;
  /** A list or an object has a column only to say that it is there but empty, as [] or {}. */
  type: "text" | "number" | "boolean" | "series" | "[]" | "{}";
  seriesSheet?: string;
  refersTo?: ReferredList;
  note?: FieldNote;
  /** Absent where there is none, or where it depends on the row or the term. */
  unit?: string;
  /** A series of 0 or 1. */
  isFlag?: boolean;
  /** The only texts that it may hold. */
  choices?: string[];
  /** Turns a number into `unit`, where a workbook's heading states another. */
  factor?: number;
}

/** A list of the case, as a sheet with a row an item. The case itself is the table with no parent. */
export interface Table {
  sheet: string;
  parent?: Table;
  /** From the parent's item to this list. */
  path: Path;
  /** The leading columns, which name the items that a row belongs to. */
  ownerHeadings: string[];
  columns: Column[];
  /** A map from reservoirs to numbers, which takes a column a reservoir. */
  byReservoir?: string;
}

/** Parents come before their children, and lists before those that refer to them. */
export const TABLES: Table[] = [];
addTable({ sheet: CASE_SHEET, path: [], ownerHeadings: [], columns: [] }, caseSchema, []);

function addTable(table: Table, element: z.ZodType, trail: string[], listNote?: FieldNote): void {
  TABLES.push(table);
  const listKey = trail.at(-1) ?? "";
  if (element instanceof z.ZodObject) {
    addFields(table, element, [], trail);
    const groupOf = ({ path }: Column): number =>
      APPENDED.findIndex((group) => path.some((key) => group.includes(String(key))));
    // Where a bus is what a row is about, it stays first.
    if (listKey !== "buses") table.columns.sort((a, b) => groupOf(a) - groupOf(b));
    return;
  }
  if (element instanceof z.ZodTuple) {
    table.columns = ["minMw", "maxMw"].map((heading, index) => ({
      heading,
      path: [index],
      type: "number",
      note: listNote,
      unit: listNote?.unit,
    }));
    return;
  }
  const type = element instanceof z.ZodNumber ? "number" : "text";
  table.columns = [
    {
      heading: VALUE_HEADINGS[listKey] ?? "mw",
      path: [],
      type,
      refersTo: REFERENCES[listKey],
      note: listNote,
      unit: listNote?.unit,
    },
  ];
}

function addFields(table: Table, object: z.ZodObject, parentPath: string[], trail: string[]): void {
  for (const [key, field] of Object.entries<z.ZodType>(object.shape)) {
    const path = [...parentPath, key];
    const schema = unwrap(field);
    const note = fieldNotes.get(field);
    const column = { heading: path.join("."), path, note, unit: key === "penalty" ? undefined : note?.unit };
    if (schema instanceof z.ZodObject) {
      table.columns.push({ ...column, type: "{}" });
      addFields(table, schema, path, trail);
    } else if (schema instanceof z.ZodRecord) {
      table.byReservoir = key;
    } else if (schema instanceof z.ZodUnion) {
      const { format, maxValue } = schema.options[0] as z.ZodNumber;
      const seriesSheet = sheetName([...trail, ...path]);
      table.columns.push({
        ...column,
        type: "series",
        seriesSheet,
        isFlag: format === "safeint" && maxValue === 1,
      });
    } else if (schema instanceof z.ZodArray) {
      table.columns.push({ ...column, type: "[]" });
      for (let term = 0; term < (TERMS[key] ?? 0); term++)
        table.columns.push({
          ...column,
          heading: `${column.heading}[${term}]`,
          path: [...path, term],
          type: "number",
          unit: term === 0 ? column.unit : undefined,
        });
      if (key in TERMS) continue;
      const ownerHeadings = table.parent ? [...table.ownerHeadings, OWNER_HEADINGS[trail.at(-1)!]] : [];
      const child = {
        sheet: sheetName([...trail, ...path]),
        parent: table,
        path,
        ownerHeadings,
        columns: [],
      };
      addTable(child, schema.element as z.ZodType, [...trail, ...path], column.note);
    } else {
      const type =
        schema instanceof z.ZodBoolean
          ? "boolean"
          : schema instanceof z.ZodNumber || schema instanceof z.ZodLiteral
            ? "number"
            : "text";
      table.columns.push({
        ...column,
        type,
        choices: schema instanceof z.ZodEnum ? (schema.options as string[]) : undefined,
        refersTo: REFERENCES[key === "from" || key === "to" ? trail[0] : key],
      });
    }
  }
}

function sheetName(trail: string[]): string {
  const name = SHEET_NAMES[trail.join(".")];
  if (!name) throw new Error(`The workbook layout has no sheet name for ${trail.join(".")}.`);
  return name;
}

export function valueAt(item: unknown, path: Path): unknown {
  return path.reduce((node, key) => (node as Record<string | number, unknown> | undefined)?.[key], item);
}

/** How a series sheet heads each item's column: "SE", "S → SE", "Furnas / G1" or "Ramp / HYDRO_MW / Furnas". */
export function seriesLabels(items: { ownerNames: string[]; value: unknown }[]): string[] {
  const join = (parts: string[], mark: string): string =>
    parts.map((part) => textCell(part, part.includes(mark))).join(` ${mark} `);
  const uses = new Map<string, number>();
  return items.map(({ ownerNames, value }) => {
    const { name, from = "", to = "", quantity } = value as Partial<Record<string, string>>;
    if (name === undefined) return join([from, to], "→");
    if (ownerNames.length === 0) return textCell(name, isPlainTimeHeading(name));
    const label = join([...ownerNames, ...(quantity === undefined ? [] : [quantity]), name], "/");
    // A limit may have the same term twice.
    uses.set(label, (uses.get(label) ?? 0) + 1);
    return uses.get(label) === 1 ? label : `${label} / ${uses.get(label)}`;
  });
}

/** How the sheet of cuts heads a reservoir's column. */
export function reservoirHeading(name: string): string {
  return textCell(name, headingKey(name) === "constant");
}
