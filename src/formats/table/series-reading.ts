import type { Horizon } from "../../model/case.ts";
import type { Findings } from "../../model/validation/problem.ts";
import type { NumberReader } from "./numbers.ts";
import type { TableOptions } from "./sheet.ts";

/** What a table's series are for, and where the reader's findings go. */
export interface SeriesReading {
  horizon: Horizon;
  options: TableOptions;
  numbers: NumberReader;
  problems: Findings;
  warnings: Findings;
  /** That of the field, into which a heading's is converted. */
  unit?: string;
  currency?: string;
  /** The values are 0 or 1, and may be written as flags. */
  isFlag?: boolean;
  /** Several rows in one period give their mean, which suits a forecast but not a bound. */
  allowsMeans?: boolean;
  hasForecasts?: boolean;
  /** How many more values the file may give. A row can stand for many periods, so its cells are no bound. */
  budget: { values: number };
}

/** For what holds of a whole table, and is found again in each of its series. */
export function warnOnce({ warnings }: SeriesReading, code: string, message: string, place: string): void {
  if (!warnings.list.some((each) => each.code === code && each.place === place))
    warnings.add(code, [], message, place);
}
