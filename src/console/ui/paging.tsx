import type { ReactNode } from "react";
import { graphql, type ResultOf } from "../client/graphql.ts";
import { fixed } from "../text/numbers.ts";
import { useAddress } from "./use-address.ts";

const PAGE_SIZE = 25;

export const PageFields = graphql(`
  fragment PageFields on PageInfo {
    hasPreviousPage
    hasNextPage
    startCursor
    endCursor
  }
`);

interface Listing {
  page: { first: number; after?: string; last?: number; before?: string };
  filters: Partial<Record<string, string>>;
  /** Goes back to the first page too, since a cursor belongs to its filter. */
  filter: (changes: Record<string, string | undefined>) => void;
}

export function useListing(): Listing {
  const [{ after, before, ...filters }, change] = useAddress();
  return {
    page: before ? { first: PAGE_SIZE, last: PAGE_SIZE, before } : { first: PAGE_SIZE, after },
    filters,
    filter: (changes) => change({ ...changes, after: undefined, before: undefined }),
  };
}

interface Props {
  of: { totalCount: number; nodes: unknown[]; pageInfo: ResultOf<typeof PageFields> };
  /** Of the buttons that go back and on. */
  labels?: [string, string];
}

export function Pager({
  of: { totalCount, nodes, pageInfo },
  labels = ["Newer", "Older"],
}: Props): ReactNode {
  const [, change] = useAddress();
  if (nodes.length === totalCount) return null;
  const turn = (before?: string | null, after?: string | null) => (): void =>
    change({ before: before ?? undefined, after: after ?? undefined }, "push");
  return (
    <nav className="pager" aria-label="Pages">
      <span className="note">
        {nodes.length} of {fixed(totalCount)}
      </span>
      <button type="button" disabled={!pageInfo.hasPreviousPage} onClick={turn(pageInfo.startCursor)}>
        {labels[0]}
      </button>
      <button type="button" disabled={!pageInfo.hasNextPage} onClick={turn(null, pageInfo.endCursor)}>
        {labels[1]}
      </button>
    </nav>
  );
}
