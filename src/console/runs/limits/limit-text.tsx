import type { ReactNode } from "react";
import { type Enum, graphql, type ResultOf } from "../../client/graphql.ts";
import type { Series } from "../../charts/plot.ts";
import { largest, least } from "../../charts/statistics.ts";
import { figure, NONE } from "../../text/numbers.ts";
import { words } from "../../text/words.ts";
import { Table, textColumn } from "../../ui/table.tsx";

export const LimitTerms = graphql(`
  fragment LimitTerms on Limit {
    on
    penalty
    terms {
      quantity
      name
      coefficient
    }
  }
`);

type Term = ResultOf<typeof LimitTerms>["terms"][number];

const quantities: Record<Enum<"LimitQuantity">, [name: string, unit: string]> = {
  HYDRO_MW: ["Hydro output", "MW"],
  HYDRO_RESERVE_MW: ["Hydro reserve", "MW"],
  TURBINED_M3S: ["Turbined flow", "m³/s"],
  SPILL_M3S: ["Spill", "m³/s"],
  OUTFLOW_M3S: ["Outflow", "m³/s"],
  VOLUME_HM3: ["Volume", "hm³"],
  THERMAL_MW: ["Thermal output", "MW"],
  THERMAL_RESERVE_MW: ["Thermal reserve", "MW"],
  THERMAL_ON: ["Unit on", "0 or 1"],
  RENEWABLE_MW: ["Renewable output", "MW"],
  STORAGE_MW: ["Storage output", "MW"],
  CONTRACT_MW: ["Power bought", "MW"],
  CHANNEL_M3S: ["Channel flow", "m³/s"],
  INTERCHANGE_MW: ["Transfer", "MW"],
  LINE_MW: ["Line flow", "MW"],
  LINK_MW: ["Link flow", "MW"],
};

export const bases: Record<Enum<"LimitBasis">, string> = {
  PERIOD: "Value",
  CHANGE: "Change per hour",
  TOTAL: "Total",
};

const tones: Record<Enum<"LimitStatus">, string> = {
  BROKEN: "bad",
  BINDING: "warn",
  SLACK: "idle",
  INACTIVE: "idle",
};

export function LimitStatus({ of }: { of: Enum<"LimitStatus"> }): ReactNode {
  return <span className={`status ${tones[of]}`}>{words(of)}</span>;
}

/** A series as one figure, or as its range. */
export function spanText(values: readonly number[] | null): string {
  if (!values?.length) return NONE;
  const [low, high] = [least(values), largest(values)];
  return low === high ? figure(low) : `${figure(low)} to ${figure(high)}`;
}

export interface Measured {
  terms: readonly Pick<Term, "quantity">[];
  on?: Enum<"LimitBasis">;
}

/** The unit of a limit's bounds. */
export function unitOf({ terms, on = "PERIOD" }: Measured): string {
  const [unit, other] = new Set(terms.map(({ quantity }) => quantities[quantity][1]));
  return other ? "mixed units" : unit + { PERIOD: "", CHANGE: " per h", TOTAL: " × h" }[on];
}

/** Cases write "no bound" as a huge one. */
const NO_BOUND = 1e6;

/** Each bound that has a value to draw. */
export function boundSeries(bounds: Record<"min" | "max", readonly (number | null)[] | null>): Series[] {
  return (["max", "min"] as const).flatMap((side): Series[] => {
    const values = (bounds[side] ?? []).map((value) =>
      value !== null && Math.abs(value) < NO_BOUND ? value : null,
    );
    const color = side === "max" ? "var(--bad)" : "var(--warn)";
    return values.some((value) => value !== null)
      ? [{ name: words(side), color, look: "dashed", values }]
      : [];
  });
}

export function Terms({ terms }: { terms: readonly Term[] }): ReactNode {
  return (
    <Table<Term>
      label="Terms"
      rows={terms}
      maxHeight={220}
      columns={[
        textColumn("Item", ({ name }) => name),
        textColumn("Quantity", ({ quantity }) => `${quantities[quantity][0]} (${quantities[quantity][1]})`),
        { heading: "Coefficient", numeric: true, cell: ({ coefficient }) => spanText(coefficient) },
      ]}
    />
  );
}
