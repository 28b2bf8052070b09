import type { Case, Reservoir } from "../case.ts";
import { type Schedule, thermalStates } from "../schedule.ts";
import type { Judge } from "./violation.ts";

/** A schedule's decisions, without what it claims of their cost. */
export type Decisions = Omit<Schedule, "cost" | "lowerBound" | "gap">;

type Entry = Record<string, unknown>;
type Keyed = { name?: unknown; from?: unknown; to?: unknown };

const KINDS = {
  number: { words: "a finite number", fits: Number.isFinite },
  flag: {
    words: "true or false",
    fits: (value: unknown) => value === true || value === false || value === 0 || value === 1,
  },
  state: {
    words: thermalStates.join(", "),
    fits: (value: unknown) => (thermalStates as readonly unknown[]).includes(value),
  },
};

export function labelOf({ name, from, to }: Keyed): string {
  const show = (part: unknown): string => (typeof part === "string" ? part : "?");
  return name === undefined ? `${show(from)} → ${show(to)}` : show(name);
}

/**
 * The schedule's entries in the order of the case's items, or undefined after SHAPE violations. It trusts
 * nothing of the schedule's type, so that the rules that follow can. Limits' values, flows and the grid's prices are no
 * decisions, and are matched only `withStated`. The grid's lists that hold only some items stay as they were given.
 */
export function matchEntries(
  source: Case,
  schedule: unknown,
  judge: Judge,
  withStated: boolean,
): Decisions | undefined {
  const fault = (item: string, cause: string, period?: number): void =>
    judge.broken("SHAPE", item, period, cause);

  function pair<T extends Keyed>(
    owner: unknown,
    list: string,
    items: T[] = [],
    check: (entry: Entry, label: string, item: T) => Entry,
    prefix = "",
  ): Entry[] {
    const keyOf = (item: Keyed): string =>
      list === "interchanges"
        ? `${labelOf({ name: item.from })}\0${labelOf({ name: item.to })}`
        : labelOf(item);
    const given = (owner as Entry | null | undefined)?.[list];
    const entries = new Map<string, Entry>();
    for (const listed of Array.isArray(given) ? given : []) {
      const entry: Entry = listed ?? {};
      if (entries.has(keyOf(entry))) fault(prefix + labelOf(entry), `it is listed twice in ${list}`);
      entries.set(keyOf(entry), entry);
    }
    const paired = items.map((item) => {
      const entry = entries.get(keyOf(item));
      entries.delete(keyOf(item));
      if (!entry) fault(prefix + labelOf(item), `it is missing from the schedule's ${list}`);
      return entry ? check(entry, prefix + labelOf(item), item) : {};
    });
    for (const entry of entries.values())
      fault(prefix + labelOf(entry), `it is not among the case's ${list}`);
    return paired;
  }

  const series =
    (fields: Record<string, keyof typeof KINDS>) =>
    (entry: Entry, label: string): Entry => {
      for (const key in fields) {
        const values = entry[key];
        const { words, fits } = KINDS[fields[key]];
        if (!Array.isArray(values) || values.length !== source.horizon.periods) {
          fault(label, `${key} must have one value for each of the ${source.horizon.periods} periods`);
          continue;
        }
        let period = 0;
        while (period < values.length && fits(values[period])) period++;
        if (period < values.length) fault(label, `${key} must be ${words}`, period);
      }
      return entry;
    };

  const hydroUnit = series({ on: "flag", flowM3s: "number", mw: "number" });
  function reservoir(entry: Entry, label: string, { plant }: Reservoir): Entry {
    series({ volumeHm3: "number", spillM3s: "number" })(entry, label);
    const unitGroups = pair(
      entry,
      "unitGroups",
      plant?.unitGroups,
      (group, groupLabel, { count }) => {
        const units = group.units ?? [];
        if (!Array.isArray(units) || units.length !== count)
          fault(groupLabel, `units must list its ${count} units`);
        else
          for (const [index, unit] of units.entries()) hydroUnit(unit ?? {}, `${groupLabel} / ${index + 1}`);
        return { units };
      },
      `${label} / `,
    );
    return { ...entry, unitGroups };
  }

  /** A list that need not have every item. `place` is its path under `grid`, and `key` names the item. */
  function some(
    given: unknown,
    place: string,
    key: "name" | "bus",
    list: "buses" | "lines",
    fields: Record<string, "number">,
  ): Entry[] {
    if (given === undefined) return [];
    if (!Array.isArray(given)) fault("grid", `${place} must be a list`);
    if (!Array.isArray(given) || given.length === 0) return [];
    // The entries are few and the items many, so the set is of the entries.
    const unknown = new Set(Array.from(given, (entry) => entry?.[key]));
    for (const { name } of source.grid?.[list] ?? []) unknown.delete(name);
    const seen = new Set<unknown>();
    return Array.from(given, (listed) => {
      const entry: Entry = listed ?? {};
      const label = labelOf({ name: entry[key] ?? null });
      if (seen.has(entry[key])) fault(label, `it is listed twice in ${place}`);
      else if (unknown.has(entry[key])) fault(label, `it is not among the case's ${list}`);
      seen.add(entry[key]);
      return series(fields)(entry, label);
    });
  }

  function grid(entry: Entry): Entry {
    const links = pair(entry, "links", source.grid?.links, series({ mw: "number" }));
    const deficits = some(entry.deficits, "deficits", "bus", "buses", { mw: "number" });
    if (!withStated) return { links, deficits, lines: [] };
    const lines = some(entry.lines, "lines", "name", "lines", { mw: "number", price: "number" });
    const prices = (entry.prices ?? {}) as Entry;
    some(prices.references, "prices.references", "bus", "buses", { price: "number" });
    some(prices.lines, "prices.lines", "name", "lines", { price: "number" });
    some(prices.buses, "prices.buses", "name", "buses", { marginalCost: "number" });
    return { links, deficits, lines };
  }

  const stated = (schedule ?? {}) as Entry;
  const withLimits = withStated && stated.limits !== undefined;
  const matched = {
    subsystems: pair(schedule, "subsystems", source.subsystems, series({ deficitMw: "number" })),
    interchanges: pair(schedule, "interchanges", source.interchanges, series({ mw: "number" })),
    renewables: pair(schedule, "renewables", source.renewables, series({ mw: "number" })),
    storages: pair(schedule, "storages", source.storages, series({ mw: "number", storedMwh: "number" })),
    contracts: pair(schedule, "contracts", source.contracts, series({ mw: "number" })),
    channels: pair(schedule, "channels", source.channels, series({ flowM3s: "number" })),
    thermalUnits: pair(
      schedule,
      "thermalUnits",
      source.thermalUnits,
      series({ state: "state", mw: "number" }),
    ),
    reservoirs: pair(schedule, "reservoirs", source.reservoirs, reservoir),
    limits: withLimits ? pair(schedule, "limits", source.limits, series({ value: "number" })) : undefined,
    grid: grid((stated.grid ?? {}) as Entry),
  };
  return judge.violations.length > 0 ? undefined : (matched as Decisions);
}
