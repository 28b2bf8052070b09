import { type ClassType, type FieldOptions, Float, Int, ObjectType } from "type-graphql";
import { indicesOf, type Span } from "../../planning/windows.ts";
import { periodAt, STARTS_AT } from "../cases/periods.ts";
import { listCost, SERIES_COST, TYPICAL_LENGTH } from "../schema-parts/costs.ts";
import { Maybe, Prop, type TypeThunk } from "../schema-parts/decorators.ts";
import { addGetter, addMethod } from "../schema-parts/define-class.ts";
import { type Names, NamesParam } from "../schema-parts/named.ts";
import type { Scheduled } from "./schedule-reader.ts";

// A schedule is walked from either side. So each kind of item has two types, made here from one table:
// XSchedule holds a window of each quantity as an array, and XPeriod holds one period of it.

type Eventual<T> = T | Promise<T>;

export interface Quantity<Item> {
  /** Float unless given. */
  type?: object;
  description: string;
  nullable?: boolean;
  /** One value for each period of the horizon. */
  read(item: Item): Eventual<unknown[]>;
  /** Its sum over the window, as a field of XSchedule. `timesHours` turns MW into MWh. */
  total?: { name: string; description: string; timesHours?: boolean; type?: object };
}

export interface Child<Item> {
  types: ScheduledTypes;
  description: string;
  typicalLength: number;
  read(item: Item, names: Names): Eventual<Scheduled[]>;
  /** What `names` selects, if not the children's own names. */
  namesParam?: ParameterDecorator;
}

interface Definition<Item> {
  name: string;
  subject: string;
  constants: Record<
    string,
    [type: TypeThunk, description: string, read: (item: Item) => unknown, options?: FieldOptions]
  >;
  quantities: Record<string, Quantity<Item>>;
  /** Fields of XSchedule alone, which sum up its window. */
  summaries?: Record<
    string,
    [type: TypeThunk, description: string, read: (item: Item, span: Span) => unknown, options?: FieldOptions]
  >;
  children?: Record<string, Child<Item>>;
}

export interface ScheduledTypes {
  series: ClassType<{ item: Scheduled; span: Span }, [Scheduled, Span]>;
  period: ClassType<{ item: Scheduled; index: number }, [Scheduled, number]>;
}

const computed = new WeakMap<object, Map<string, unknown>>();

/** Every period of an item asks for the same arrays and children. */
export function once<T>(item: object, key: string, compute: () => Eventual<T>): Eventual<T> {
  const values = computed.get(item) ?? new Map<string, unknown>();
  computed.set(item, values);
  if (!values.has(key)) values.set(key, compute());
  return values.get(key) as Eventual<T>;
}

/** Stays synchronous where it can: a promise for each of 100,000 values would dominate the query's time. */
function then<T, R>(value: Eventual<T>, next: (value: T) => R): Eventual<R> {
  return value instanceof Promise ? value.then(next) : next(value);
}

export function defineScheduled<Item extends Scheduled>(definition: Definition<Item>): ScheduledTypes {
  const { name, subject, constants, quantities, summaries = {}, children = {} } = definition;

  @ObjectType(`${name}Period`, { description: `${subject} in one period.` })
  class PeriodView {
    constructor(
      readonly item: Item,
      readonly index: number,
    ) {}

    @Prop(() => Int, "The period's number, from 1.")
    get period(): number {
      return this.index + 1;
    }

    @Maybe(() => String, STARTS_AT)
    get startsAt(): string | undefined {
      return periodAt(this.item.reader.horizon, this.index).startsAt;
    }

    @Prop(() => Float, "The period's length, in h.")
    get hours(): number {
      return this.item.reader.hours[this.index];
    }
  }

  @ObjectType(`${name}Schedule`, {
    description: `${subject} over a window. Each array has one value a period of it.`,
  })
  class SeriesView {
    constructor(
      readonly item: Item,
      readonly span: Span,
    ) {}

    @Prop(() => [PeriodView], "The same, period by period.", { complexity: listCost(TYPICAL_LENGTH.periods) })
    get periods(): PeriodView[] {
      return indicesOf(this.span).map((index) => new PeriodView(this.item, index));
    }
  }

  for (const [key, [type, description, read, options]] of Object.entries(constants)) {
    addGetter(SeriesView, key, [type, description, options], ({ item }) => read(item));
    addGetter(PeriodView, key, [type, description, options], ({ item }) => read(item));
  }

  for (const [key, [type, description, read, options]] of Object.entries(summaries))
    addGetter(SeriesView, key, [type, description, options], ({ item, span }) => read(item, span));

  for (const [key, { type = Float, description, nullable, read, total }] of Object.entries(quantities)) {
    const whole = (item: Item): Eventual<unknown[]> => once(item, key, () => read(item));
    const inWindow = ({ item, span }: SeriesView): Eventual<unknown[]> =>
      then(whole(item), (values) => values.slice(span.start, span.end));
    const options = { complexity: SERIES_COST, nullable: nullable && ("items" as const) };
    addGetter(SeriesView, key, [() => [type], description, options], inWindow);
    addGetter(PeriodView, key, [() => type, description, { nullable }], ({ item, index }) =>
      then(whole(item), (values) => values[index]),
    );
    if (!total) continue;
    addGetter(SeriesView, total.name, [() => total.type ?? Float, total.description], (view) => {
      const weight = (i: number): number =>
        total.timesHours ? view.item.reader.hours[view.span.start + i] : 1;
      return then(inWindow(view), (values) =>
        values.reduce((sum: number, value, i) => sum + weight(i) * Number(value), 0),
      );
    });
  }

  for (const [key, { types, description, typicalLength, read, namesParam }] of Object.entries(children)) {
    const options = { complexity: listCost(typicalLength) };
    const params = [namesParam ?? NamesParam()];
    const list = (item: Item, names: Names): Eventual<Scheduled[]> =>
      once(item, `${key} ${JSON.stringify(names)}`, () => read(item, names));
    addMethod(
      SeriesView,
      key,
      [() => [types.series], description, options],
      params,
      ({ item, span }, names: Names) =>
        then(list(item, names), (items) => items.map((child) => new types.series(child, span))),
    );
    addMethod(
      PeriodView,
      key,
      [() => [types.period], description, options],
      params,
      ({ item, index }, names: Names) =>
        then(list(item, names), (items) => items.map((child) => new types.period(child, index))),
    );
  }

  return { series: SeriesView, period: PeriodView } as unknown as ScheduledTypes;
}

/** The `bus` field of an item that stands at one. */
export const busField: Definition<{ spec: { bus?: string } }>["constants"][string] = [
  () => String,
  "Its bus; null in a case with no grid.",
  ({ spec }) => spec.bus,
  { nullable: true },
];

/** A quantity in MW whose window total is offered in MWh, under `totalName`. */
export function power<Item>(
  what: string,
  totalName: string,
  read: (item: Item) => Eventual<number[]>,
): Quantity<Item> {
  return {
    description: `${what}, in MW.`,
    read,
    total: { name: totalName, description: `${what} over the window, in MWh.`, timesHours: true },
  };
}
