import { closest, distance } from "fastest-levenshtein";

/** Text with its control characters spelled out, so that it cannot steer a terminal or break a log line. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  });
}

/** A user's text in a message: quoted, printable and short. */
export function quote(text: string): string {
  return `"${printable(text.length > 80 ? `${text.slice(0, 77)}...` : text)}"`;
}

/** The first few of some names, and how many more there are. */
export function quoteSome(names: readonly string[], shown = 3): string {
  const rest = names.length > shown ? ` and ${grouped(names.length - shown)} more` : "";
  return `${names.slice(0, shown).map(quote).join(", ")}${rest}`;
}

/** A computed number without its rounding noise. */
export function figure(value: number): string {
  return String(Number(value.toPrecision(12)));
}

/** By hand, because the first use of `Intl` costs a short solve a noticeable share of its time. */
export function grouped(value: number, decimals = 0): string {
  return value.toFixed(decimals).replace(/\d+/, (digits) => digits.replace(/\B(?=(\d{3})+$)/g, ","));
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? "" : noun.endsWith("s") ? "es" : "s"}`;
}

/** "period 3" or "periods 1-4, 9", from rising periods that count from 1. */
export function periodRanges(periods: readonly number[]): string {
  const ranges: [number, number][] = [];
  for (const period of periods) {
    const last = ranges.at(-1);
    if (last?.[1] === period - 1) last[1] = period;
    else ranges.push([period, period]);
  }
  const shown = ranges.slice(0, 8).map(([first, last]) => (first === last ? first : `${first}-${last}`));
  return `${periods.length === 1 ? "period" : "periods"} ${shown.join(", ")}${ranges.length > 8 ? ", ..." : ""}`;
}

/** Text as people compare it: without letter case, accents or extra spaces. */
export function fold(text: string): string {
  return text
    .normalize("NFKD")
    .replace(/[\p{M}\p{Cf}]/gu, "")
    .replace(/\s+/g, " ")
    .trim()
    .toLowerCase();
}

/** A sentence that offers the known word nearest to a mistyped one, or "" if none is near. */
export function suggestion(word: string, known: Iterable<string>): string {
  const byFolded = new Map([...known].map((each) => [fold(each), each]));
  if (byFolded.size === 0) return "";
  const folded = fold(word.slice(0, 200));
  const candidates = [...byFolded.keys()];
  const nearest = closest(folded, candidates);
  const isNear = distance(folded, nearest) <= Math.max(1, Math.ceil(folded.length / 4));
  const match = isNear ? nearest : candidates.find((each) => folded.length > 2 && each.startsWith(folded));
  if (match === undefined) return "";
  const meant = byFolded.get(match)!;
  const looksTheSame = meant !== word && meant.normalize() === word.normalize();
  return ` Did you mean ${quote(meant)}?${looksTheSame ? " The two encode their accents differently." : ""}`;
}
