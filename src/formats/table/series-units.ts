import { quote } from "../../model/wording.ts";
import { withoutBrackets } from "./labels.ts";
import type { Entry } from "./series-layout.ts";
import { type SeriesReading, warnOnce } from "./series-reading.ts";
import { cellPlace, sheetPlace } from "./sheet.ts";
import type { TimeTable } from "./stamps.ts";
import { type Conversion, conversionFrom, mentionsUnit } from "./units.ts";

/** A unit is sought in the heading, then in the row of units, then in the titles. */
export function conversionOf<T>(
  entry: Entry<T>,
  { sheet, unitsRow, titles }: TimeTable,
  reading: SeriesReading,
): Conversion {
  const below = unitsRow?.cells.get(entry.column);
  const sources = [
    { text: entry.remark, place: entry.namePlace },
    {
      text: below && withoutBrackets(String(below)),
      place: unitsRow && cellPlace(sheet, unitsRow, entry.column),
    },
    { text: titles.findLast(mentionsUnit), place: sheetPlace(sheet) },
  ];
  const { unit, currency, problems } = reading;
  for (const { text, place } of sources) {
    if (!text || text === "-" || !place) continue;
    const conversion = conversionFrom(text, { unit, currency, allowsPerInterval: true });
    if (!conversion) {
      if (!reading.isFlag)
        warnOnce(
          reading,
          "HEADING_IGNORED",
          `${quote(text)} is no unit that is known, and was ignored.`,
          sheetPlace(sheet),
        );
    } else if ("refusal" in conversion) {
      const remedy =
        place === sheetPlace(sheet)
          ? " If that is not their unit, put theirs in each heading, in brackets."
          : "";
      if (!problems.list.some((each) => each.place === place))
        problems.add("WRONG_UNIT", [], conversion.refusal + remedy, place);
      break;
    } else {
      if (conversion.factor !== 1 && place === sheetPlace(sheet))
        warnOnce(
          reading,
          "UNIT_CONVERTED",
          `The values were converted to ${unit} from the unit in ${quote(text)}.`,
          place,
        );
      return conversion;
    }
  }
  return { factor: 1 };
}
