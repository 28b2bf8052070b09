import { type Labels, splitRemark } from "./labels.ts";
import { mentionsUnit, namesUnit } from "./units.ts";

/** Two names of the longest kind, and a unit. */
const LONGEST_HEADING = 450;

/** Reads "SE / high", "high / SE", "SE_high" or "SE (high)"; where there is only one item, "high" will do. */
export function splitForecast<T>(
  heading: string,
  labels: Labels<T>,
): { item: T; forecast?: string; remark?: string } | undefined {
  if (heading.length > LONGEST_HEADING) return undefined;
  const named = labels.find(heading);
  const added = labels.remarkOf(heading);
  if (named !== undefined)
    return added === undefined || namesUnit(added) ? undefined : { item: named, forecast: added };

  const { forecast: name, remark } = forecastHeading(heading);
  const bracketed = labels.find(name);
  if (bracketed !== undefined) return { item: bracketed, forecast: labels.remarkOf(name), remark };
  const splits = [...name.matchAll(/ ?[/:|_-] ?| /g)].map(({ index, 0: mark }) => [
    name.slice(0, index),
    name.slice(index + mark.length),
  ]);
  // The longest name that the case has, at either end.
  for (const [label, forecast] of [...splits.toReversed(), ...splits.map((split) => split.toReversed())]) {
    const item = labels.find(label);
    if (item === undefined || forecast === "") continue;
    return { item, forecast, remark: remark ?? labels.remarkOf(label) ?? unitIn(forecast) };
  }
  const item = name.includes(" / ") ? undefined : labels.only();
  return item === undefined ? undefined : { item, forecast: name, remark };
}

export function unitIn(text: string): string | undefined {
  return mentionsUnit(text) ? text : undefined;
}

export function forecastHeading(heading: string): { forecast: string; remark?: string } {
  const { name, remark } = splitRemark(heading);
  return remark !== undefined && namesUnit(remark)
    ? { forecast: name, remark }
    : { forecast: heading, remark: unitIn(heading) };
}
