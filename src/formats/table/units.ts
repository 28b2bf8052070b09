import { fold, quote } from "../../model/wording.ts";

/** Powers of the units in which a case is stated. */
type Dimension = Partial<Record<"mw" | "hm3" | "m" | "h" | "money", number>>;

interface Unit {
  /** Its size in MW, hm³, m, hours and the case's money. */
  size: number;
  dimension: Dimension;
  currency?: string;
}

const POWER = { mw: 1 };
const ENERGY = { mw: 1, h: 1 };
const FLOW = { hm3: 1, h: -1 };
const M3S = 0.0036;
const CUBIC_FOOT_M3 = 0.3048 ** 3;
const PREFIXES = { "": 1e-6, "k|kilo|quilo": 1e-3, "m|mega": 1, "g|giga": 1e3, "t|tera": 1e6 };

/** By their spellings in English and Portuguese, folded and without spaces. */
const SPELLINGS: [string, number, Dimension, string?][] = [
  ...Object.entries(PREFIXES).flatMap(([prefix, size]): [string, number, Dimension][] => [
    [`(${prefix})(w|watts?)(m|med|medios?|avg|average|mean|e|ac)?`, size, POWER],
    [`(${prefix})wh`, size, ENERGY],
  ]),
  ["hm3|mm3|mcm", 1, { hm3: 1 }],
  ["km3", 1e3, { hm3: 1 }],
  ["dam3", 1e-3, { hm3: 1 }],
  ["m3", 1e-6, { hm3: 1 }],
  ["l|litros?|litres?|liters?", 1e-9, { hm3: 1 }],
  ["ft3", CUBIC_FOOT_M3 * 1e-6, { hm3: 1 }],
  ["af|acreft|acrefeet", 43_560 * CUBIC_FOOT_M3 * 1e-6, { hm3: 1 }],
  ["m3s1?|cms|cumecs?", M3S, FLOW],
  ["cfs|cusecs?", CUBIC_FOOT_M3 * M3S, FLOW],
  ["kcfs", 1000 * CUBIC_FOOT_M3 * M3S, FLOW],
  ["m|metros?|metres?|meters?", 1, { m: 1 }],
  ["cm", 0.01, { m: 1 }],
  ["ft|feet", 0.3048, { m: 1 }],
  ["s|se[cg]|seconds?|segundos?", 1 / 3600, { h: 1 }],
  ["mins?|minut[eo]s?", 1 / 60, { h: 1 }],
  ["h|hrs?|hours?|horas?", 1, { h: 1 }],
  ["d|days?|dias?", 24, { h: 1 }],
  ["weeks?|semanas?", 168, { h: 1 }],
  ["\\$", 1, { money: 1 }],
  ["k\\$", 1e3, { money: 1 }],
  ["r\\$|brl|reais", 1, { money: 1 }, "BRL"],
  ["us\\$|usd", 1, { money: 1 }, "USD"],
  ["€|eur", 1, { money: 1 }, "EUR"],
];
const UNITS = SPELLINGS.map(([spellings, size, dimension, currency]) => ({
  pattern: new RegExp(`^(${spellings})$`),
  unit: { size, dimension, currency },
}));

/** Marks a figure as scaled or relative, in a way that is not worked out here. "5 % higher" is no such mark. */
const SCALED =
  /(?<!\d ?)%|\b(p\.?u|pct|percent\w*|mlt|mil|milh\w+|thousands?|millions?)\b|10 ?\^|\b10[36]\b|(\b|x)1[., ]?000\b|\b[km] [kmg]w|\b[km] ?(r\$|us\$|\$|€|brl|usd|eur)/;
/** The opening of a unit that is not in the table, such as MWmês or MVA. */
const UNIT_LIKE = /\b([kmgt]w|[kmg]va|[hk]?m3|mm\b|gal|gpm|btu|[mg]j\b)|\$|\/ ?(s|min|h|d|day|dia)\b/;
const LONGEST_TEXT = 300;

/** Such as "MW", "m³/s" or "R$/MWh". */
function parseUnit(text: string): Unit | undefined {
  const parts = text.split(/\/| per | por /).map((part) => part.replace(/[\s.·^_−-]/g, ""));
  const whole: Unit = { size: 1, dimension: {} };
  for (const [index, part] of parts.entries()) {
    const unit = UNITS.find(({ pattern }) => pattern.test(part))?.unit;
    if (!unit) return undefined;
    const power = index === 0 ? 1 : -1;
    whole.size *= unit.size ** power;
    whole.currency ??= unit.currency;
    for (const [key, exponent] of Object.entries(unit.dimension) as [keyof Dimension, number][])
      whole.dimension[key] = (whole.dimension[key] ?? 0) + power * exponent;
  }
  return whole;
}

/** The units of power, water or money among other words, as in "carga_gw" or "Load in GW". */
function unitWords(text: string): string[] {
  // Right after a number that is no year, as in "Lake, 400 MW", it is some other figure's unit.
  const joined = text.replace(/(?<![\d/:-])(?!(?:19|20)\d\d )(\d+) (?=[a-z$€])/g, "$1");
  const words = joined.replace(/ ?\/ ?| per | por /g, "/").split(/[\s,;:_()[\]-]+/);
  const units = words.filter((word) => {
    const { mw, hm3, money } = parseUnit(word)?.dimension ?? {};
    return word.length > 1 && (mw ?? hm3 ?? money) !== undefined;
  });
  return [...new Set(units)];
}

export function namesUnit(text: string): boolean {
  const folded = fold(text.slice(0, LONGEST_TEXT));
  return parseUnit(folded) !== undefined || unitWords(folded).length > 0 || /^(%|p\.?u\.?)( |$)/.test(folded);
}

/** For prose, in which a lone "h" or "dia" is a word. */
export function mentionsUnit(text: string): boolean {
  const folded = fold(text.slice(0, LONGEST_TEXT));
  const isRelative = /\bp\.?u\b|(^|\bem |\bin |[([])%/.test(folded);
  return isRelative || unitWords(folded).length > 0 || (SCALED.test(folded) && UNIT_LIKE.test(folded));
}

/** What a column's numbers are multiplied by. */
export interface Conversion {
  factor: number;
  /** They are amounts for a row's interval, such as MWh for MW, and so are divided by its hours too. */
  isPerInterval?: boolean;
}

export interface WantedUnit {
  /** Absent where it depends on the row, as a limit's does: the numbers must then be in the case's own units. */
  unit?: string;
  currency?: string;
  allowsPerInterval?: boolean;
}

/** From the unit that a heading states. Undefined if the text is no unit at all, such as "forecast". */
export function conversionFrom(
  text: string,
  wanted: WantedUnit,
): Conversion | { refusal: string } | undefined {
  const folded = fold(text.slice(0, LONGEST_TEXT));
  if (folded === "-" || folded === fold(wanted.unit ?? "")) return { factor: 1 };
  const words = unitWords(folded);
  const given =
    parseUnit(folded) ?? (words.length === 1 && !SCALED.test(folded) ? parseUnit(words[0]) : undefined);
  const refusal = `The unit in ${quote(text)} cannot be converted. Give the values in ${wanted.unit ?? "the units of the manual, with shares as fractions"}.`;
  // Such as the $/MW²h of a polynomial's term.
  if (!given && wanted.unit === undefined)
    return SCALED.test(folded) || /\b[kgt]w/.test(folded) ? { refusal } : undefined;
  if (!given)
    return words.length > 0 || SCALED.test(folded) || UNIT_LIKE.test(folded) ? { refusal } : undefined;

  const caseCurrency = parseUnit(fold(wanted.currency ?? ""))?.currency;
  if (given.currency && caseCurrency && given.currency !== caseCurrency)
    return { refusal: `${quote(text)} is in ${given.currency}, but the case's currency is ${caseCurrency}.` };
  const target = parseUnit(fold(wanted.unit ?? ""));
  if (!target) return given.size === 1 || /^m3\/?s$/.test(folded) ? { factor: 1 } : { refusal };
  const factor = tidy(given.size / target.size);
  if (isSame(given.dimension, target.dimension)) return { factor };
  const overTime = { ...target.dimension, h: (target.dimension.h ?? 0) + 1 };
  const isRate = isSame(target.dimension, POWER) || isSame(target.dimension, FLOW);
  return wanted.allowsPerInterval && isRate && isSame(given.dimension, overTime)
    ? { factor: given.size / target.size, isPerInterval: true }
    : { refusal };
}

function isSame(a: Dimension, b: Dimension): boolean {
  return (Object.keys({ ...a, ...b }) as (keyof Dimension)[]).every((key) => (a[key] ?? 0) === (b[key] ?? 0));
}

/** Without the rounding noise that makes 0.07 GW into 70.00000000000001 MW. */
export function tidy(value: number): number {
  return Number(value.toPrecision(14));
}

/** Leaves a number that needs no conversion with every digit. */
export function scaled(value: number, factor: number): number {
  return factor === 1 ? value : tidy(value * factor);
}
