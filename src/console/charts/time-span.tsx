import { type ReactNode, useMemo } from "react";
import { Signal, useSignal } from "../client/signal.ts";
import { DAY_MINUTES, type Horizon, lengthOf, periodsInFirstDay } from "../text/horizon.ts";
import { Checkbox } from "../ui/fields.tsx";

/** One choice for all charts: in a week, the day that will be operated is a seventh of the width. */
const firstDayOnly = new Signal(false);

const isLong = (horizon: Horizon): boolean => lengthOf(horizon) > 2 * DAY_MINUTES;

/** The part of the horizon that charts show. */
export function useShownHorizon(horizon: Horizon): Horizon {
  const isCut = useSignal(firstDayOnly) && isLong(horizon);
  return useMemo(() => {
    if (!isCut) return horizon;
    const periods = periodsInFirstDay(horizon);
    return { ...horizon, periods, durationsMinutes: horizon.durationsMinutes?.slice(0, periods) };
  }, [horizon, isCut]);
}

export function TimeSpanChoice({ horizon }: { horizon: Horizon }): ReactNode {
  const value = useSignal(firstDayOnly);
  return (
    isLong(horizon) && (
      <Checkbox label="Chart the first day only" value={value} onChange={(on) => firstDayOnly.set(on)} />
    )
  );
}
