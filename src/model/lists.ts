import { gridLists } from "./case.ts";

export type GridList = (typeof gridLists)[number];

type ListIn<Source extends { grid?: object }, Key> = Key extends keyof NonNullable<Source["grid"]> & GridList
  ? NonNullable<Source["grid"]>[Key] | undefined
  : Source[Key & keyof Source];

export function isGridList(key: string): key is GridList {
  return (gridLists as readonly string[]).includes(key);
}

/** A list by its key, whether the case holds it or its grid does. */
export function listIn<Source extends { grid?: object }, Key extends (keyof Source & string) | GridList>(
  source: Source,
  key: Key,
): ListIn<Source, Key> {
  const owner = isGridList(key) ? source.grid : source;
  return (owner as Record<string, unknown> | undefined)?.[key] as ListIn<Source, Key>;
}
