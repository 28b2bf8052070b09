import { LIMITS } from "../../model/limits.ts";
import { badInput } from "../errors.ts";

const MAX_TAGS = 50;

/** U+0000 and halves of surrogate pairs, neither of which PostgreSQL can store. */
export const UNSTORABLE = /[\0\p{Surrogate}]/u;

/** A name, tag or key: not blank, and short enough for an index and a page. */
export function checkLabel<T extends string | null | undefined>(
  text: T,
  what: string,
): NonNullable<T> | undefined {
  if (text == null) return undefined;
  if (text.trim() === "") badInput(`The ${what} is blank.`);
  if (text.length > LIMITS.nameLength)
    badInput(`The ${what} is longer than ${LIMITS.nameLength} characters.`);
  return text;
}

export function checkText<T extends string | null | undefined>(text: T, what: string): T {
  if (text && text.length > LIMITS.textLength)
    badInput(`The ${what} is longer than ${LIMITS.textLength} characters.`);
  return text;
}

export function changeTags(current: string[], add: string[], remove: string[]): string[] {
  return checkTags([...current.filter((tag) => !remove.includes(tag)), ...add]);
}

/** Distinct and sorted. */
export function checkTags(tags: string[] | null | undefined): string[] {
  const distinct = [...new Set(tags)].sort();
  if (distinct.length > MAX_TAGS)
    badInput(`There are ${distinct.length} tags; at most ${MAX_TAGS} are allowed.`);
  for (const tag of distinct) checkLabel(tag, "tag");
  return distinct;
}
