import type { graphql } from "../client/graphql.ts";
import { edgeLabel, type Horizon } from "../text/horizon.ts";
import { signed } from "../text/numbers.ts";
import type { Window } from "../ui/period-select.tsx";

export type Variation = ReturnType<typeof graphql.scalar<"Variation">>;
type Changes = Omit<Variation, "name">;

/** The names that the form offers, by list. Of the lines it has only the first: the others are searched for. */
export type Names = Record<
  | "subsystems"
  | "reservoirs"
  | "plants"
  | "renewables"
  | "interchanges"
  | "thermalUnits"
  | "limits"
  | "lines"
  | "links",
  string[]
>;

/** One row of the form. */
export interface WhatIf {
  kind:
    | "demand"
    | "inflows"
    | "renewables"
    | "interchanges"
    | "trip"
    | "outage"
    | "lineOutage"
    | "linkOutage"
    | "lineRatings"
    | "lift";
  /** Empty for all items, where the kind allows that. */
  item: string;
  /** A percentage, or a number of units. */
  amount: string;
  window: Window;
}

interface Kind {
  label: string;
  list: keyof Names;
  noun: string;
  allowsAll?: boolean;
  amount?: { label: string; initial: string; min: number; step: number | "any"; placeholder?: string };
  timeless?: boolean;
  name(row: WhatIf): string;
  changes(row: WhatIf, window?: Window): Changes;
}

function scaling(
  key: "demand" | "inflows" | "renewables" | "interchanges" | "lineRatings",
  label: string,
  noun: string,
  list: keyof Names,
  initial: string,
): Kind {
  return {
    label,
    list,
    noun,
    allowsAll: true,
    amount: { label: "Change (%)", initial, min: -100, step: "any" },
    name: ({ item, amount }) =>
      `${label}${item && ` of ${item}`} ${signed(Number(amount), amount.split(".")[1]?.length)} %`,
    changes: ({ item, amount }, window) => ({
      // Rounded, or 7 % would be 1.0700000000000001.
      [key]: [
        { factor: Number((1 + Number(amount) / 100).toPrecision(12)), names: item ? [item] : null, window },
      ],
    }),
  };
}

export const KINDS: Record<WhatIf["kind"], Kind> = {
  demand: scaling("demand", "Demand", "Subsystem", "subsystems", "5"),
  inflows: scaling("inflows", "Inflow", "Reservoir", "reservoirs", "-30"),
  renewables: scaling("renewables", "Renewable offer", "Source", "renewables", "-20"),
  interchanges: scaling("interchanges", "Transfer limit", "Interchange", "interchanges", "-50"),
  trip: {
    label: "A thermal unit trips",
    list: "thermalUnits",
    noun: "Unit",
    name: ({ item }) => `${item} trips`,
    changes: ({ item }, window) => ({ outages: [{ thermalUnit: item, forced: true, window }] }),
  },
  outage: {
    label: "Hydro units are out",
    list: "plants",
    noun: "Plant",
    amount: { label: "Units a group", initial: "", min: 1, step: 1, placeholder: "All" },
    name: ({ item, amount }) => `${item}${amount && `: ${amount} a group`} out`,
    changes: ({ item, amount }, window) => ({
      outages: [{ reservoir: item, units: Number(amount) || null, window }],
    }),
  },
  lineOutage: {
    label: "A line is out",
    list: "lines",
    noun: "Line",
    name: ({ item }) => `Line ${item} out`,
    changes: ({ item }, window) => ({ outages: [{ line: item, window }] }),
  },
  linkOutage: {
    label: "A DC link is out",
    list: "links",
    noun: "Link",
    name: ({ item }) => `Link ${item} out`,
    changes: ({ item }, window) => ({ outages: [{ link: item, window }] }),
  },
  lineRatings: scaling("lineRatings", "Line rating", "Line", "lines", "10"),
  lift: {
    label: "A limit is lifted",
    list: "limits",
    noun: "Limit",
    timeless: true,
    name: ({ item }) => `${item} lifted`,
    changes: ({ item }) => ({ liftLimits: [item] }),
  },
};

export function newWhatIf(kind: WhatIf["kind"], names: Names, window: Window, item?: string): WhatIf {
  const { allowsAll, list, amount } = KINDS[kind];
  return {
    kind,
    item: item ?? (allowsAll || list === "lines" ? "" : names[list][0]),
    amount: amount?.initial ?? "",
    window,
  };
}

/** Leaves room, within the server's 200 characters, for a number that tells twins apart. */
const NAME_LENGTH = 190;

function variationOf(row: WhatIf, horizon: Horizon): Variation {
  const kind = KINDS[row.kind];
  const { fromPeriod, toPeriod } = row.window;
  const from = fromPeriod > 1 ? ` from ${edgeLabel(horizon, fromPeriod - 1)}` : "";
  const until = toPeriod < horizon.periods ? ` until ${edgeLabel(horizon, toPeriod)}` : "";
  const when = kind.timeless ? "" : from + until;
  return {
    name: (kind.name(row) + when).slice(0, NAME_LENGTH),
    ...kind.changes(row, when ? row.window : undefined),
  };
}

/** The base, each row alone and, if asked, all rows together. */
export function variationsOf(rows: WhatIf[], horizon: Horizon, together: boolean): Variation[] {
  const alone = rows.map((row) => variationOf(row, horizon));
  const all: Record<string, unknown[]> = {};
  for (const [key, value] of alone.flatMap((variation) => Object.entries(variation)))
    if (Array.isArray(value)) all[key] = [...(all[key] ?? []), ...value];
  const named = alone.map((one, i) =>
    alone.findIndex(({ name }) => name === one.name) < i ? { ...one, name: `${one.name} (${i + 1})` } : one,
  );
  return [
    { name: "Base" },
    ...named,
    ...(together && rows.length > 1 ? [{ ...all, name: "All together" }] : []),
  ];
}
