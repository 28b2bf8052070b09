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
  return fold(splitRemark(heading).name).replace(/[^\p{L}\p{N}]/gu, "");
}

/** A remark in brackets at a heading's end, but not an index as in tailraceM[2]. */
const REMARK = /(?: [([](?!\d+[)\]])(.{0,40})|[([](?!\d+[)\]])([^()[\]]{1,40}))[)\]]$/;

/** Parts "SE (GW)" into its name and its remark. */
export function splitRemark(heading: string): { name: string; remark?: string } {
  // "Lake (upper) (GW)" has the remark GW, and "loss (m/(m³/s)²)" has one with brackets of its own.
  const match = / [([](?!\d+[)\]])([^()[\]]{0,40})[)\]]$/.exec(heading) ?? REMARK.exec(heading);
  return match
    ? { name: heading.slice(0, match.index), remark: (match[1] ?? match[2]).trim() }
    : { name: heading };
}

export function withoutBrackets(text: string): string {
  return text.replace(/^[([](.*)[)\]]$/, "$1");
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

  /** The item, if there is just one. */
  only(): T | undefined {
    return this.exact.size === 1 ? [...this.exact.values()][0] : undefined;
  }

  /** What a label has in brackets, unless that is part of its item's name. */
  remarkOf(label: string): string | undefined {
    const text = cellText(label);
    const isWhole =
      this.exact.has(label) || [text, text.replace(/^'/, "")].some((form) => this.loose.has(labelKey(form)));
    return isWhole ? undefined : splitRemark(text).remark;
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
    for (const form of [text, splitRemark(text).name, text.replace(/^'/, "")]) {
      const matches = this.loose.get(labelKey(form));
      if (matches) return matches;
    }
    return [];
  }
}
