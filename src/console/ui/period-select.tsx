import type { ReactNode } from "react";
import { edgeLabel, type Horizon, periodLabel } from "../text/horizon.ts";
import { Select } from "./fields.tsx";
import { useAddress } from "./use-address.ts";

/** Periods counted from 1, both included. */
export interface Window {
  fromPeriod: number;
  toPeriod: number;
}

function periodOptions(first: number, last: number, label: (period: number) => string): [string, string][] {
  return Array.from({ length: last - first + 1 }, (_, i) => [String(first + i), label(first + i)]);
}

export interface PeriodChoice {
  /** Counted from 0. */
  period: number;
  choose: (period: number) => void;
}

/** The period that the address names, or else `fallback`. */
export function useChosenPeriod({ periods }: Horizon, fallback = 0): PeriodChoice {
  const [{ period }, change] = useAddress();
  return {
    period: period === undefined ? fallback : Math.max(0, Math.min((Number(period) | 0) - 1, periods - 1)),
    choose: (t) => change({ period: String(t + 1) }),
  };
}

export function PeriodSelect({ horizon, period, choose }: PeriodChoice & { horizon: Horizon }): ReactNode {
  return (
    <Select
      label="Period"
      value={String(period)}
      options={periodOptions(0, horizon.periods - 1, (t) => periodLabel(horizon, t))}
      onChange={(t) => choose(Number(t))}
    />
  );
}

interface WindowProps {
  horizon: Horizon;
  value: Window;
  onChange: (window: Window) => void;
}

export function WindowFields({ horizon, value: { fromPeriod, toPeriod }, onChange }: WindowProps): ReactNode {
  return (
    <>
      <Select
        label="From"
        value={String(fromPeriod)}
        options={periodOptions(1, horizon.periods, (period) => edgeLabel(horizon, period - 1))}
        onChange={(from) =>
          onChange({ fromPeriod: Number(from), toPeriod: Math.max(toPeriod, Number(from)) })
        }
      />
      <Select
        label="Until"
        value={String(toPeriod)}
        options={periodOptions(fromPeriod, horizon.periods, (period) => edgeLabel(horizon, period))}
        onChange={(to) => onChange({ fromPeriod, toPeriod: Number(to) })}
      />
    </>
  );
}
