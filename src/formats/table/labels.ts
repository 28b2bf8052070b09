import { fold, quote, suggestion } from "../../model/wording.ts";
import { trimCell } from "./sheet.ts";

/** Text that trimming, XML or a spreadsheet's own escapes would change. */
const FRAGILE = /^"|^$|[^\P{Cc}\n]|[\ufffe\uffff]|_x[0-9a-f]{4}_/iu;

/** Text as a cell holds it: bare, or as a JSON string where bare text would not be read back the same. */
export function textCell(text: string, force = false): string {
  if (!force && !FRAGILE.test(text) && trimCell(text) === text) return text;
  return JSON.stringify(text).replace(/_(?=x[0-9a-f]{4}_)|[\p{Cc}\ufffe\uffff]/giu, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  });
}

export function cellText(cell: string): string {
  if (!cell.startsWith('"')) return cell;
  try {
    return JSON.parse(cell) as string;
  } catch {
    return cell;
  }
}

/** A heading without what people vary in it: case, accents, spaces, punctuation and a unit in brackets. */
export function headingKey(heading: string): string {
  return fold(withoutUnit(heading)).replace(/[^\p{L}\p{N}]/gu, "");
}

function withoutUnit(heading: string): string {
  return heading.replace(/ [([](?!\d+[)\]]).{0,24}[)\]]$|[([](MW\w{0,5}|m[3³]\/s)[)\]]$/i, "");
}

function labelKey(label: string): string {
  return fold(label)
    .replace(/ ?(→|->|>) ?/g, ">")
    .replace(/ ?\/ ?/g, "/");
}

/** Finds items by a label as people type it. An exact match wins, so names that differ only in case stay apart. */
export class Labels<T> {
  private readonly exact = new Map<string, T>();
  private readonly loose = new Map<string, string[]>();
  private readonly noun: string;

  constructor(noun: string, entries: Iterable<[string, T]>) {
    this.noun = noun;
    for (const [label, item] of entries) {
      if (this.exact.has(label)) continue;
      this.exact.set(label, item);
      const key = labelKey(cellText(label));
      if (this.loose.get(key)?.push(label) === undefined) this.loose.set(key, [label]);
    }
  }

  find(label: string): T | undefined {
    const matches = this.matches(label);
    return matches.length === 1 ? this.exact.get(matches[0]) : undefined;
  }

  has(label: string): boolean {
    return this.matches(label).length > 0;
  }

  /** Why `find` found nothing. */
  explain(label: string): { code: string; message: string } {
    const matches = this.matches(label);
    if (matches.length > 1)
      return {
        code: "AMBIGUOUS_NAME",
        message: `${quote(label)} could be ${matches.slice(0, 5).map(quote).join(" or ")}. Write it exactly.`,
      };
    return {
      code: "UNKNOWN_NAME",
      message: `No ${this.noun} is named ${quote(label)}.${suggestion(label, this.exact.keys())}`,
    };
  }

  private matches(label: string): string[] {
    if (this.exact.has(label)) return [label];
    const text = cellText(label);
    // The apostrophe is the guard that keeps a name such as =A1 from being a formula.
    for (const form of [text, withoutUnit(text), text.replace(/^'/, "")]) {
      const matches = this.loose.get(labelKey(form));
      if (matches) return matches;
    }
    return [];
  }
}
