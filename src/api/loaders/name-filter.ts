import type { Names } from "../schema-parts/named.ts";

/** Past this a filter saves little, and a statement takes only so many parameters. */
const MAX_NAMES = 500;

/** The names that a batch asks for, or undefined to read every item. */
export function nameFilter(keys: { names: Names }[]): string[] | undefined {
  const names = new Set(keys.flatMap((key) => key.names ?? []));
  return keys.every((key) => key.names) && names.size <= MAX_NAMES ? [...names] : undefined;
}
