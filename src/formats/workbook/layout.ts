import { z } from "zod";
import { caseSchema } from "../../model/case.ts";
import { type FieldNote, fieldNotes, unwrap } from "../../model/field-types.ts";
import type { Path } from "../../model/validation/problem.ts";
import { textCell, headingKey } from "../table/labels.ts";
import { isTimeHeading } from "../table/periods.ts";

// A workbook's sheets and columns follow from the case's schema. Only their names are given here.

/** By the path of a list or a series, without indices. */
const SHEET_NAMES: Record<string, string> = {
  subsystems: "Subsystems",
  "subsystems.demandMw": "Demand",
  interchanges: "Interchanges",
  "interchanges.maxMw": "Interchange limit",
  renewables: "Renewables",
  "renewables.maxMw": "Renewable maximum",
  "renewables.minMw": "Renewable minimum",
  spinningReserves: "Spinning reserves",
  "spinningReserves.requirementMw": "Reserve requirement",
  "spinningReserves.subsystems": "Reserve subsystems",
  reservoirs: "Reservoirs",
  "reservoirs.minVolumeHm3": "Minimum volume",
  "reservoirs.maxVolumeHm3": "Maximum volume",
  "reservoirs.inflowM3s": "Inflow",
  "reservoirs.minOutflowM3s": "Minimum outflow",
  "reservoirs.maxOutflowM3s": "Maximum outflow",
  "reservoirs.downstream.pastOutflowM3s": "Past outflow",
  "reservoirs.plant.reserveMw": "Plant reserve",
  "reservoirs.plant.unitGroups": "Unit groups",
  "reservoirs.plant.unitGroups.availableCount": "Available units",
  "reservoirs.plant.unitGroups.zonesMw": "Zones",
  channels: "Channels",
  "channels.maxM3s": "Channel limit",
  "channels.pastFlowM3s": "Past channel flow",
  thermalUnits: "Thermal units",
  "thermalUnits.cost.points": "Cost points",
  "thermalUnits.startCost.steps": "Start steps",
  "thermalUnits.startupTrajectoryMw": "Start-up trajectory",
  "thermalUnits.shutdownTrajectoryMw": "Shut-down trajectory",
  "thermalUnits.reserveMw": "Thermal reserve",
  "thermalUnits.available": "Thermal availability",
  "thermalUnits.availableMw": "Thermal derating",
  "thermalUnits.costFactor": "Cost factor",
  "thermalUnits.forcedOutage": "Forced outage",
  futureCost: "Cuts",
  "horizon.durationsMinutes": "Period lengths",
  storages: "Storages",
  "storages.maxChargeMw": "Charge limit",
  "storages.maxDischargeMw": "Discharge limit",
  "storages.minMwh": "Minimum energy",
  "storages.maxMwh": "Maximum energy",
  contracts: "Contracts",
  "contracts.minMw": "Contract minimum",
  "contracts.maxMw": "Contract maximum",
  "contracts.price": "Contract price",
  "reservoirs.plant.tailracePieces": "Tailrace pieces",
  limits: "Limits",
  "limits.terms": "Limit terms",
  "limits.terms.coefficient": "Term coefficient",
  "limits.min": "Limit minimum",
  "limits.max": "Limit maximum",
};

/** Short lists that take a column a term. */
const TERMS: Record<string, number> = { forebayCurveM: 5, tailraceM: 5, efficiency: 6, polynomial: 3 };
/** The heading of a list of plain values. */
const VALUE_HEADINGS: Record<string, string> = {
  subsystems: "subsystem",
  pastOutflowM3s: "outflowM3s",
  pastFlowM3s: "flowM3s",
  durationsMinutes: "minutes",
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
const REFERENCES: Record<string, "subsystems" | "reservoirs"> = {
  subsystem: "subsystems",
  subsystems: "subsystems",
  interchanges: "subsystems",
  reservoir: "reservoirs",
  channels: "reservoirs",
};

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
  refersTo?: "subsystems" | "reservoirs";
  note?: FieldNote;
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
  if (element instanceof z.ZodObject) return addFields(table, element, [], trail);
  if (element instanceof z.ZodTuple) {
    table.columns = ["minMw", "maxMw"].map((heading, index) => ({
      heading,
      path: [index],
      type: "number",
      note: listNote,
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
    },
  ];
}

function addFields(table: Table, object: z.ZodObject, parentPath: string[], trail: string[]): void {
  for (const [key, field] of Object.entries<z.ZodType>(object.shape)) {
    const path = [...parentPath, key];
    const schema = unwrap(field);
    const column = { heading: path.join("."), path, note: fieldNotes.get(field) };
    if (schema instanceof z.ZodObject) {
      table.columns.push({ ...column, type: "{}" });
      addFields(table, schema, path, trail);
    } else if (schema instanceof z.ZodRecord) {
      table.byReservoir = key;
    } else if (schema instanceof z.ZodUnion) {
      table.columns.push({ ...column, type: "series", seriesSheet: sheetName([...trail, ...path]) });
    } else if (schema instanceof z.ZodArray) {
      table.columns.push({ ...column, type: "[]" });
      for (let term = 0; term < (TERMS[key] ?? 0); term++)
        table.columns.push({
          ...column,
          heading: `${column.heading}[${term}]`,
          path: [...path, term],
          type: "number",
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

/** How a series sheet heads an item's column: "SE", "S → SE" or "Furnas / G1". */
export function seriesLabel(ownerNames: string[], item: unknown): string {
  const { name, from = "", to = "" } = item as { name?: string; from?: string; to?: string };
  const join = (parts: string[], mark: string): string =>
    parts.map((part) => textCell(part, part.includes(mark))).join(` ${mark} `);
  if (name === undefined) return join([from, to], "→");
  return ownerNames.length > 0 ? join([...ownerNames, name], "/") : textCell(name, isTimeHeading(name));
}

/** How the sheet of cuts heads a reservoir's column. */
export function reservoirHeading(name: string): string {
  return textCell(name, headingKey(name) === "constant");
}
