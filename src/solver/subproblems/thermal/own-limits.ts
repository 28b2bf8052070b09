import type { Horizon, Limit, ThermalUnit } from "../../../model/case.ts";
import { limitSpan } from "../../../model/limit-checks.ts";
import { minutesIn } from "../../../model/periods.ts";
import { at } from "../../../model/series.ts";
import type { CostCurve } from "./fuel.ts";

/** Rounding, in a limit's own unit. */
const SLACK = 1e-7;

/** Whether a limit bounds, period by period, nothing but this unit's output and its being ON. */
export function isOwnLimit({ on = "PERIOD", terms }: Limit, unit: Pick<ThermalUnit, "name">): boolean {
  return (
    on === "PERIOD" &&
    terms.every(
      ({ quantity, name }) => name === unit.name && (quantity === "THERMAL_MW" || quantity === "THERMAL_ON"),
    )
  );
}

/** One end of a limit, passed by perMw · output + whenOn · [ON] − bound. */
interface Side {
  perMw: number;
  whenOn: number;
  bound: number;
  /** For the whole period; absent if the limit is hard. */
  penalty?: number;
}

/** What a unit's own limits ask of it in one period. */
export class OwnLimits {
  /** The outputs that the hard ones leave it when ON. */
  lowMw = -Infinity;
  highMw = Infinity;
  /** What the soft ones cost when it is OFF, and how much more when it is ON. */
  readonly offPenalty: number;
  readonly onPenalty: CostCurve;

  private constructor(private readonly sides: Side[]) {
    this.offPenalty = this.penalty(0, false);
    this.onPenalty = { constant: -this.offPenalty, linear: 0, square: 0, hinges: [] };
    for (const side of sides) {
      if (side.penalty === undefined) this.narrow(side);
      else this.charge(side, side.penalty);
    }
  }

  /** Undefined if none holds in the period. */
  static in(limits: readonly Limit[], horizon: Horizon, t: number): OwnLimits | undefined {
    const sides: Side[] = [];
    for (const limit of limits) {
      const { start, end } = limitSpan(limit, horizon);
      if (t < start || t >= end) continue;
      let [perMw, whenOn] = [0, 0];
      for (const { quantity, coefficient } of limit.terms) {
        if (quantity === "THERMAL_MW") perMw += at(coefficient, t, 1);
        else whenOn += at(coefficient, t, 1);
      }
      const penalty = limit.penalty === undefined ? undefined : (limit.penalty * minutesIn(horizon, t)) / 60;
      if (limit.max !== undefined) sides.push({ perMw, whenOn, bound: at(limit.max, t), penalty });
      if (limit.min !== undefined)
        sides.push({ perMw: -perMw, whenOn: -whenOn, bound: -at(limit.min, t), penalty });
    }
    return sides.length > 0 ? new OwnLimits(sides) : undefined;
  }

  /** Whether the hard ones hold at this output, in a state other than ON. */
  permit(mw: number): boolean {
    return this.sides.every(
      ({ perMw, bound, penalty }) => penalty !== undefined || perMw * mw <= bound + SLACK,
    );
  }

  penalty(mw: number, isOn: boolean): number {
    let total = 0;
    for (const { perMw, whenOn, bound, penalty = 0 } of this.sides)
      total += penalty * Math.max(0, perMw * mw + (isOn ? whenOn : 0) - bound);
    return total;
  }

  private narrow({ perMw, whenOn, bound }: Side): void {
    const room = bound - whenOn;
    if (perMw > 0) this.highMw = Math.min(this.highMw, room / perMw);
    else if (perMw < 0) this.lowMw = Math.max(this.lowMw, room / perMw);
    else if (room < -SLACK) this.highMw = -Infinity;
  }

  private charge({ perMw, whenOn, bound }: Side, penalty: number): void {
    const { onPenalty } = this;
    const room = bound - whenOn;
    if (perMw === 0) {
      onPenalty.constant += penalty * Math.max(0, -room);
    } else if (perMw > 0) {
      onPenalty.hinges.push({ mw: room / perMw, slope: penalty * perMw });
    } else if (room < 0) {
      // A floor is a falling line that a hinge levels. One at or below 0 MW is never passed.
      onPenalty.constant -= penalty * room;
      onPenalty.linear += penalty * perMw;
      onPenalty.hinges.push({ mw: room / perMw, slope: -penalty * perMw });
    }
  }
}
