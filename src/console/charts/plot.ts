import type { Tick } from "../text/horizon.ts";

export interface Series {
  name: string;
  /** A CSS colour; a variable follows the theme without a redraw. */
  color: string;
  values: readonly (number | null)[];
  /** "above" and "below" are areas, stacked on that side of zero in the order given. A line by default. */
  look?: "above" | "below" | "dashed" | "dots" | "range";
  /** The lower edge of a "range", whose upper edge is `values`. */
  lows?: readonly number[];
  /** Draws the values negated, as for the reverse direction of a link. */
  mirrored?: boolean;
}

export interface Band {
  axis: "x" | "y";
  from: number;
  to: number;
  label: string;
  tone: "forbidden" | "shaded" | "clear" | "chosen";
}

export interface Plot {
  x: {
    name: string;
    values: readonly number[];
    /** Each value holds from its x to the next, as a period's does, and the last to `max`. */
    stepped?: boolean;
    whole?: boolean;
    min?: number;
    max?: number;
    ticks?: (maxCount: number) => Tick[];
    describe: (index: number) => string;
  };
  y: {
    quantity: string;
    unit: string;
    /** By default the axis includes zero. */
    scale?: "log" | "fitted";
    min?: number;
  };
  series: Series[];
  bands?: Band[];
}

const CATEGORIES = 8;

export function categoryColor(index: number): string {
  return `var(--category-${index % CATEGORIES})`;
}
