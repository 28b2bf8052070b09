import type { Window } from "../../ui/period-select.tsx";

export const OPERATIONS = { set: "Set to", add: "Add", scale: "Change by %" };

export interface SeriesChange {
  operation: keyof typeof OPERATIONS;
  /** One number, or one for each period of the window, as a spreadsheet's row or column pastes. */
  text: string;
  window: Window;
}

/** Blank cells and semicolons part the numbers. A comma is neither guessed at nor dropped. */
function numbersOf(text: string): number[] | string {
  const cells = text.split(/[\s;]+/).filter(Boolean);
  const bad = cells.find((cell) => !/^[-+−]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(cell));
  if (bad !== undefined)
    return `"${bad.slice(0, 40)}" is not a number. Use a decimal point, and spaces or semicolons between values.`;
  return cells.map((cell) => Number(cell.replace("−", "-")));
}

/** The series after a change, or what is wrong with the change. `before` is absent where the case sets no bound. */
export function changedSeries(
  before: number[] | undefined,
  { operation, text, window: { fromPeriod, toPeriod } }: SeriesChange,
  periods: number,
): number[] | string {
  const numbers = numbersOf(text);
  if (typeof numbers === "string") return numbers;
  const length = toPeriod - fromPeriod + 1;
  if (numbers.length !== 1 && numbers.length !== length)
    return `Give one value, or ${length}: one for each period. These are ${numbers.length}.`;
  if (!before && (operation !== "set" || length < periods))
    return "It has no value yet. Set one for the whole horizon first.";
  return Array.from({ length: periods }, (_, t) => {
    const old = before?.[t] ?? 0;
    if (t + 1 < fromPeriod || t + 1 > toPeriod) return old;
    const given = numbers[t + 1 - fromPeriod] ?? numbers[0];
    if (operation === "set") return given;
    // Without the rounding noise of the sum or product.
    return Number((operation === "add" ? old + given : old * (1 + given / 100)).toPrecision(14));
  });
}
