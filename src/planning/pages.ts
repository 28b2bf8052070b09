import { fold } from "../model/wording.ts";

/** A part of a list. `after` and `before` are places, from 0, and are left out. */
export interface PageRange {
  after?: number;
  before?: number;
  size: number;
  /** Takes the last items of the range, not the first. */
  backward?: boolean;
}

export interface Page<Item> {
  items: Item[];
  /** The place of the first of them in the whole list. */
  start: number;
  totalCount: number;
}

export function pageOf<Item>(
  all: Item[],
  { after = -1, before = Infinity, size, backward }: PageRange,
): Page<Item> {
  const end = Math.min(before, all.length);
  const start = Math.min(end, backward ? Math.max(after + 1, end - size) : after + 1);
  return { items: all.slice(start, Math.min(end, start + size)), start, totalCount: all.length };
}

/** Tells whether some texts hold each word of a search, whatever the letter case and accents. */
export function searching(search: string | null | undefined): (...texts: string[]) => boolean {
  const words = fold(search ?? "")
    .split(" ")
    .filter(Boolean);
  return (...texts) => {
    const text = words.length > 0 ? fold(texts.join(" ")) : "";
    return words.every((word) => text.includes(word));
  };
}
