import { createHash, randomUUID } from "node:crypto";
import { type Grid, gridLists } from "../../model/case.ts";
import type { Transaction } from "../database/index.ts";
import type { Revision } from "../generated/client.ts";
import { present } from "./array-columns.ts";

// A grid's lists are stored whole, and once for all the revisions that leave them as they are. With a row an item,
// each edit and each variation of a national case would add 18,000 rows.

export type GridColumns = Pick<
  Revision,
  "busesId" | "linesId" | "linksId" | "busCount" | "lineCount" | "overloadCost"
>;

/** Stores the lists that are new, and returns what the revision holds of its grid. */
export async function insertGrid(tx: Transaction, grid: Grid): Promise<Partial<GridColumns>> {
  const { buses, lines, links, overloadCost } = grid;
  return {
    busesId: await insertList(tx, buses),
    linesId: lines && (await insertList(tx, lines)),
    linksId: links && (await insertList(tx, links)),
    busCount: buses.length,
    lineCount: lines?.length ?? 0,
    overloadCost,
  };
}

/** Writers at the same moment may each store a copy. A unique hash would let two studies deadlock instead. */
async function insertList(tx: Transaction, items: object[]): Promise<string> {
  const text = JSON.stringify(items);
  const hash = createHash("sha256").update(text).digest("hex");
  const stored = await tx.gridList.findFirst({ where: { hash }, select: { id: true } });
  if (stored) return stored.id;
  const id = randomUUID();
  await tx.$executeRaw`INSERT INTO "GridList" (id, hash, items) VALUES (${id}, ${hash}, ${text}::text::json)`;
  return id;
}

/** In the order of the ids, each a copy of its own. */
export async function loadGridLists(tx: Transaction, ids: string[]): Promise<unknown[][]> {
  if (ids.length === 0) return [];
  const rows = await tx.$queryRaw<{ id: string; text: string }[]>`
    SELECT id, items::text AS text FROM "GridList" WHERE id = ANY(${ids}::text[])`;
  const texts = new Map(rows.map(({ id, text }) => [id, text]));
  return ids.map((id) => JSON.parse(texts.get(id)!) as unknown[]);
}

/** Undefined for a revision that has none. */
export async function loadGrids(tx: Transaction, revisions: GridColumns[]): Promise<(Grid | undefined)[]> {
  const ids = revisions.flatMap((revision) => gridLists.flatMap((list) => revision[`${list}Id`] ?? []));
  const lists = await loadGridLists(tx, ids);
  return revisions.map((revision) => {
    if (revision.busesId === null) return undefined;
    const [buses, lines, links] = gridLists.map((list) => revision[`${list}Id`] && lists.shift());
    return present({ buses, lines, links, overloadCost: revision.overloadCost }) as Grid;
  });
}
