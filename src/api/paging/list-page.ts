import type { Page, PageRange } from "../../planning/pages.ts";
import { badInput } from "../errors.ts";
import { type Connection, MAX_PAGE_SIZE, type PageArgs } from "./connection.ts";

// Relay pages of a list that never changes, in which a place is all that a cursor needs.

/** `list` tells one list's cursors from another's. */
export function rangeOf(list: string, { first, last, after, before }: PageArgs): PageRange {
  const size = last ?? first;
  if (size < 0 || size > MAX_PAGE_SIZE) badInput(`A page holds 0 to ${MAX_PAGE_SIZE} items, not ${size}.`);
  function decode(cursor: string | null | undefined): number | undefined {
    if (cursor == null) return undefined;
    const [owner, place] = Buffer.from(cursor, "base64url").toString().split(":");
    if (owner === list && /^\d{1,9}$/.test(place)) return Number(place);
    return badInput(`${JSON.stringify(cursor)} is not a cursor of this list.`);
  }
  return { after: decode(after), before: decode(before), size, backward: last != null };
}

export function listConnection<Node>(
  list: string,
  { items, start, totalCount }: Page<Node>,
): Connection<Node> {
  const edges = items.map((node, i) => ({
    node,
    cursor: Buffer.from(`${list}:${start + i}`).toString("base64url"),
  }));
  return {
    nodes: items,
    edges,
    pageInfo: {
      hasNextPage: start + items.length < totalCount,
      hasPreviousPage: start > 0,
      startCursor: edges[0]?.cursor,
      endCursor: edges.at(-1)?.cursor,
    },
    count: async () => totalCount,
  };
}
