import type { Transaction } from "./database/index.ts";
import { Prisma } from "./generated/client.ts";

type Row<M extends Prisma.ModelName> = Exclude<
  Prisma.TypeMap["model"][M]["operations"]["createMany"]["args"]["data"],
  unknown[]
>;

/**
 * For tables with arrays of doubles and no defaults. Prisma's own writes alter the last digit of about a quarter
 * of a Float[]'s values, whereas PostgreSQL reads JSON numbers exactly.
 */
export async function insertRows<M extends Prisma.ModelName>(
  tx: Transaction,
  model: M,
  rows: Row<M>[],
): Promise<void> {
  if (rows.length === 0) return;
  const table = Prisma.raw(`"${model}"`);
  await tx.$executeRaw`
    INSERT INTO ${table} SELECT * FROM json_populate_recordset(NULL::${table}, ${JSON.stringify(rows)}::text::json)`;
}
