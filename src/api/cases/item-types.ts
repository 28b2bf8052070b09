import { type ClassType, Float, InputType, Int, ObjectType } from "type-graphql";
import { z } from "zod";
import { caseSchema, gridLists, type Plant, type Reservoir } from "../../model/case.ts";
import { busShareSchema } from "../../model/case/grid.ts";
import { forebayM } from "../../model/physics.ts";
import { type LimitBasis as Basis, QUANTITIES, quantities } from "../../model/quantities.ts";
import { expand, type Series } from "../../model/series.ts";
import { SERIES_COST } from "../schema-parts/costs.ts";
import { defineEnum, Prop, type TypeThunk } from "../schema-parts/decorators.ts";
import { addGetter, defineInput, type FieldSpec } from "../schema-parts/define-class.ts";
import { type CaseField, fieldsOf, isReplacedWhole, type Shape } from "../../planning/field-shapes.ts";

// A case's GraphQL types derive from its one declaration in src/model/case.ts: a field added there appears here.

/** The GraphQL name of the object under each field of the case file. */
const typeNames: Record<string, string> = {
  horizon: "Horizon",
  subsystems: "Subsystem",
  interchanges: "Interchange",
  renewables: "Renewable",
  spinningReserves: "SpinningReserve",
  reservoirs: "Reservoir",
  downstream: "Downstream",
  plant: "Plant",
  unitGroups: "UnitGroup",
  channels: "Channel",
  pump: "Pump",
  thermalUnits: "ThermalUnit",
  cost: "FuelCost",
  points: "CostPoint",
  startCost: "StartCost",
  steps: "StartCostStep",
  initial: "InitialState",
  trajectory: "TrajectoryProgress",
  futureCost: "Cut",
  storages: "Storage",
  contracts: "Contract",
  tailracePieces: "TailracePiece",
  limits: "Limit",
  terms: "LimitTerm",
  grid: "Grid",
  buses: "Bus",
  lines: "Line",
  links: "Link",
  busShares: "BusShare",
};

/** A field's key in `typeNames` and `itemTypes`: its own, but for a plant's `buses`, which are not the grid's. */
function typeKey(key: string, schema: z.ZodObject): string {
  return schema === busShareSchema ? "busShares" : key;
}

@ObjectType({ description: "A range of a hydro unit's output." })
@InputType("ZoneInput", { description: "A range of output in which a hydro unit may run." })
export class Zone {
  @Prop(() => Float, "Its lower end, in MW.") minMw!: number;
  @Prop(() => Float, "Its upper end, in MW.") maxMw!: number;
}

@ObjectType({ description: "One coefficient of a future-cost cut." })
@InputType("WaterValueInput", { description: "One coefficient of a future-cost cut." })
export class WaterValue {
  @Prop(() => String, "The reservoir's name.") reservoir!: string;
  @Prop(() => Float, "Future cost saved by its final volume, in $/hm³.") value!: number;
}

export const LimitQuantity = defineEnum(
  "LimitQuantity",
  "A figure of the schedule that a limit can bound.",
  Object.fromEntries(quantities.map((quantity) => [quantity, QUANTITIES[quantity].description])),
);

export const LimitBasis = defineEnum<Basis>("LimitBasis", "What a limit bounds.", {
  PERIOD: "Its value in each period.",
  CHANGE: "The change of its value from the period before, per hour.",
  TOTAL: "The sum over its periods of value times hours.",
});

/** By the field of the case file that holds such a word. */
const enums: Record<string, object> = {
  state: defineEnum("TrajectoryState", "The trajectory that a thermal unit is in.", {
    STARTING: "From OFF to ON.",
    STOPPING: "From ON to OFF.",
  }),
  quantity: LimitQuantity,
  on: LimitBasis,
};

/** An item of a stored case, as the root of its GraphQL fields. */
export class ItemView<T = Record<string, unknown>> {
  constructor(
    readonly source: T,
    readonly periodCount: number,
    readonly parent?: ItemView,
  ) {}
}

export interface ItemTypes {
  name: string;
  schema: z.ZodObject;
  output: typeof ItemView<Record<string, unknown>>;
  input: ClassType;
  patch: ClassType;
}

/** By the field of the case file that holds such items. */
export const itemTypes: Record<string, ItemTypes> = {};

function scalarOf(key: string, schema: z.ZodType): object {
  if (schema instanceof z.ZodNumber) return schema.format === "safeint" ? Int : Float;
  if (schema instanceof z.ZodEnum) return enums[key];
  return schema instanceof z.ZodBoolean ? Boolean : String;
}

function typeOf({ key, shape }: CaseField, form: "output" | "input" | "patch"): TypeThunk {
  switch (shape.kind) {
    case "value":
      return () => scalarOf(key, shape.schema);
    case "values":
    case "series":
      return () => [scalarOf(key, shape.schema)];
    case "zones":
      return () => [Zone];
    case "waterValues":
      return () => [WaterValue];
    case "item":
      return () => itemTypes[typeKey(key, shape.schema)][form];
    case "items":
      return () => [itemTypes[typeKey(key, shape.schema)][form === "patch" ? "input" : form]];
  }
}

/** A plant's upstream level at the start of the horizon. */
export function initialForebayM(plant: ItemView): number {
  return forebayM(plant.source as Plant, (plant.parent!.source as Reservoir).initialVolumeHm3);
}

/** Fields that were left out and whose value follows from other items, with what their description adds. */
const derived: Record<string, { note: string; read: (view: ItemView) => unknown }> = {
  forebayM: { note: " With forebayCurveM: the level at the initial volume.", read: initialForebayM },
};

/** What a reader gets for a field that was left out; undefined where no value can stand for it. */
function defaultOf(
  { key, shape, absent }: CaseField,
  siblings: object,
): ((view: ItemView) => unknown) | undefined {
  if (key in derived) return derived[key].read;
  if (absent === undefined || shape.kind === "item" || absent === "all") return undefined;
  if (shape.kind === "values" || shape.kind === "items") return () => [];
  if (absent in siblings) return ({ source }) => source[absent];
  if (shape.kind === "value" && shape.schema instanceof z.ZodEnum) return () => absent;
  return /^(\d+|true|false)$/.test(absent) ? () => JSON.parse(absent) : undefined;
}

function present(key: string, shape: Shape, value: unknown, view: ItemView): unknown {
  const nested = (schema: z.ZodObject, item: unknown): ItemView =>
    new itemTypes[typeKey(key, schema)].output(item as ItemView["source"], view.periodCount, view);
  if (value === undefined) return null;
  switch (shape.kind) {
    case "series":
      return expand(value as Series, view.periodCount);
    case "zones":
      return (value as number[][]).map(([minMw, maxMw]) => ({ minMw, maxMw }));
    case "waterValues":
      return Object.entries(value as object).map(([reservoir, value]) => ({ reservoir, value }));
    case "item":
      return nested(shape.schema, value);
    case "items":
      return (value as unknown[]).map((item) => nested(shape.schema, item));
    default:
      return value;
  }
}

/** By type: the fields that grid-type.ts defines. */
const loadedOnDemand: Record<string, readonly string[]> = { Grid: gridLists, Subsystem: ["demandMw"] };

function defineOutput(name: string, description: string, schema: z.ZodObject): ItemTypes["output"] {
  @ObjectType(name, { description })
  class Output extends ItemView {}
  for (const field of fieldsOf(schema)) {
    const { key, shape, absent } = field;
    if (loadedOnDemand[name]?.includes(key)) continue;
    const fallback = defaultOf(field, schema.shape);
    const nullable = absent !== undefined && !fallback;
    const isSeries = shape.kind === "series";
    const text = `${field.description}${derived[key]?.note ?? ""}${isSeries ? " One value a period." : ""}${nullable ? ` If null: ${absent}.` : ""}`;
    const options = { nullable, complexity: isSeries ? SERIES_COST : undefined };
    addGetter(Output, key, [typeOf(field, "output"), text, options], (view) =>
      present(key, shape, view.source[key] ?? fallback?.(view), view),
    );
  }
  return Output;
}

function inputFields(fields: CaseField[], form: "input" | "patch"): Record<string, FieldSpec> {
  return Object.fromEntries(
    fields.map((field): [string, FieldSpec] => {
      const { key, shape, description, absent } = field;
      const series = shape.kind === "series" ? " One value for all periods, or one a period." : "";
      const fallback = absent === undefined ? "" : ` If ${form === "patch" ? "null" : "absent"}: ${absent}.`;
      return [
        key,
        [
          typeOf(field, form),
          description + series + fallback,
          { nullable: form === "patch" || absent !== undefined },
        ],
      ];
    }),
  );
}

function defineNested(parent: z.ZodObject): void {
  for (const { key, shape, description } of fieldsOf(parent)) {
    if (shape.kind !== "item" && shape.kind !== "items") continue;
    const { schema } = shape;
    const name = typeNames[typeKey(key, schema)];
    const about = shape.kind === "items" ? `An item of \`${key}\`. ${description}` : description;
    const input = defineInput(`${name}Input`, about, inputFields(fieldsOf(schema), "input"));
    const patch = isReplacedWhole(schema)
      ? input
      : defineInput(
          `${name}Patch`,
          `Changes to a ${name}. Fields left out stay as they are.`,
          inputFields(fieldsOf(schema), "patch"),
        );
    itemTypes[typeKey(key, schema)] = {
      name,
      schema,
      output: defineOutput(name, about, schema),
      input,
      patch,
    };
    defineNested(schema);
  }
}

defineNested(caseSchema);

export const CaseInput = defineInput(
  "CaseInput",
  "A whole case, as in a case file.",
  inputFields(fieldsOf(caseSchema), "input"),
);

export const CaseDetailsPatch = defineInput(
  "CaseDetailsPatch",
  "Changes to a case's texts, horizon and grid. Fields left out stay as they are.",
  inputFields(
    fieldsOf(caseSchema).filter(({ shape }) => shape.kind !== "items"),
    "patch",
  ),
);
