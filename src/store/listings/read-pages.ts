import type { Transaction } from "../database/index.ts";
import { Prisma } from "../generated/client.ts";

/** Rows of one table in the order of a unique integer column, which is also their cursor. */
export interface Listing<Row, Filter> {
  table: Prisma.ModelName;
  orderBy: keyof Row & string;
  newestFirst: boolean;
  /** The column by which rows belong to a parent, for a listing that can be nested. */
  parent?: keyof Row & string;
  /** Each is ANDed; a false or absent one is skipped. The table is called `item`. */
  conditions(filter: Filter): (Prisma.Sql | false | "" | null | undefined)[];
}

export interface Range {
  after?: number;
  before?: number;
  limit: number;
  /** Take the rows next to `before`, or the listing's last ones. They come in reverse order. */
  backward: boolean;
}

const column = (name: string): Prisma.Sql => Prisma.raw(`item."${name}"`);

function source<Row, Filter>(listing: Listing<Row, Filter>, filter: Filter): Prisma.Sql {
  const conditions = listing.conditions(filter).filter((condition) => !!condition);
  if (listing.parent) conditions.push(Prisma.sql`${column(listing.parent)} = parent.id`);
  const where = Prisma.join([Prisma.sql`true`, ...conditions], " AND ");
  return Prisma.sql`${Prisma.raw(`"${listing.table}"`)} item WHERE ${where}`;
}

/**
 * A page for each parent, in one statement. Prisma's nested `take` would read every parent's rows whole
 * and cut them in memory.
 */
export function readPages<Row, Filter>(
  tx: Transaction,
  listing: Listing<Row, Filter>,
  filter: Filter,
  { after, before, limit, backward }: Range,
  parentIds: string[],
): Promise<(Row & { listedUnder: string })[]> {
  const order = column(listing.orderBy);
  const [above, below] = listing.newestFirst ? [before, after] : [after, before];
  const direction = Prisma.raw(listing.newestFirst === backward ? "ASC" : "DESC");
  return tx.$queryRaw`
    SELECT item.*, parent.id AS "listedUnder" FROM unnest(${parentIds}::text[]) parent(id), LATERAL (
      SELECT item.* FROM ${source(listing, filter)}
        AND ${order} > ${above ?? 0} AND ${order} < ${below ?? 2 ** 31 - 1}
      ORDER BY ${order} ${direction} LIMIT ${limit}
    ) item ORDER BY ${order} ${direction}`;
}

export function countRows<Row, Filter>(
  tx: Transaction,
  listing: Listing<Row, Filter>,
  filter: Filter,
  parentIds: string[],
): Promise<{ listedUnder: string; count: number }[]> {
  return tx.$queryRaw`
    SELECT parent.id AS "listedUnder", (SELECT count(*)::int FROM ${source(listing, filter)}) AS count
    FROM unnest(${parentIds}::text[]) parent(id)`;
}
