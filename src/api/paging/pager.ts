import type { Database } from "../../store/database/index.ts";
import { groupBy } from "../../model/group-by.ts";
import { countRows, type Listing, type Range, readPages } from "../../store/listings/read-pages.ts";
import { badInput } from "../errors.ts";
import type { Loader, Loads } from "../loaders/loads.ts";
import { type Connection, MAX_PAGE_SIZE, type PageArgs } from "./connection.ts";

/** Answers the keys that differ only in their parent with one call of `read`. */
function perParent<Q, R extends { listedUnder: string }>(
  read: (database: Database, query: Q, parentIds: string[]) => Promise<R[]>,
): Loader<{ query: Q; parentId: string }, R[]> {
  return async (database, keys) => {
    const answers = new Map<(typeof keys)[number], R[]>();
    for (const alike of groupBy(keys, ({ query }) => JSON.stringify(query)).values()) {
      const rows = await read(
        database,
        alike[0].query,
        alike.map(({ parentId }) => parentId),
      );
      const byParent = groupBy(rows, (row) => row.listedUnder);
      for (const key of alike) answers.set(key, byParent.get(key.parentId) ?? []);
    }
    return keys.map((key) => answers.get(key) ?? []);
  };
}

/** Pages through one listing, by cursors that stay valid while rows are added. */
export class Pager<Row, Filter> {
  private readonly pages: Loader<{ query: [Filter, Range]; parentId: string }, Row[]>;
  private readonly counts: Loader<{ query: Filter; parentId: string }, { count: number }[]>;

  constructor(private readonly listing: Listing<Row, Filter>) {
    this.pages = perParent((db, [filter, range]: [Filter, Range], ids) =>
      readPages(db, listing, filter, range, ids),
    );
    this.counts = perParent((db, filter: Filter, ids) => countRows(db, listing, filter, ids));
  }

  rows(loads: Loads, filter: Filter, range: Range, parentId = ""): Promise<Row[]> {
    return loads.get(this.pages, { query: [filter, range], parentId });
  }

  async connection(loads: Loads, args: PageArgs, filter: Filter, parentId = ""): Promise<Connection<Row>> {
    const { first, last } = args;
    const size = last ?? first;
    if (size < 0 || size > MAX_PAGE_SIZE) badInput(`A page holds 0 to ${MAX_PAGE_SIZE} items, not ${size}.`);
    const backward = last != null;
    const [after, before] = [this.decode(args.after), this.decode(args.before)];
    const found = await this.rows(loads, filter, { after, before, limit: size + 1, backward }, parentId);
    const nodes = backward ? found.slice(0, size).reverse() : found.slice(0, size);
    const edges = nodes.map((node) => ({ node, cursor: this.encode(node) }));
    const hasMore = found.length > size;
    return {
      nodes,
      edges,
      pageInfo: {
        hasNextPage: backward ? before !== undefined : hasMore,
        hasPreviousPage: backward ? hasMore : after !== undefined,
        startCursor: edges[0]?.cursor,
        endCursor: edges.at(-1)?.cursor,
      },
      count: async () => (await loads.get(this.counts, { query: filter, parentId }))[0].count,
    };
  }

  private encode(row: Row): string {
    return Buffer.from(`${this.listing.table}:${row[this.listing.orderBy]}`).toString("base64url");
  }

  private decode(cursor: string | null | undefined): number | undefined {
    if (cursor == null) return undefined;
    const [table, position] = Buffer.from(cursor, "base64url").toString().split(":");
    if (table === this.listing.table && /^\d{1,9}$/.test(position)) return Number(position);
    return badInput(`${JSON.stringify(cursor)} is not a cursor of this list.`);
  }
}
