import type pg from "pg";
import { z } from "zod";
import { readMigrations } from "../migrations.ts";

// A backup is gzipped text: this header as one line of JSON, then each table's rows in COPY's text format.
// The embedded PostgreSQL has no pg_dump, and a copy of its files would load into no other major version.

export const headerSchema = z.object({
  format: z.literal("cascata-backup"),
  formatVersion: z.literal(1),
  createdAt: z.string(),
  migrations: z.array(z.object({ name: z.string(), checksum: z.string() })),
  tables: z.array(z.object({ name: z.string(), columns: z.array(z.string()), rows: z.int().min(0) })),
  sequences: z.array(z.object({ name: z.string(), value: z.string() })),
});

export type BackupHeader = z.infer<typeof headerSchema>;
export type Table = { name: string; columns: string[] };

/**
 * Cascata's own tables: those that its migrations name, since other programs may keep theirs in the same schema.
 * The queue's are left out: queued runs get new jobs by themselves.
 */
export async function listTables(client: pg.Client, migrations = readMigrations()): Promise<Table[]> {
  const names = migrations.flatMap(({ sql }) =>
    [...sql.matchAll(/CREATE TABLE "(\w+)"/g)].map(([, name]) => name),
  );
  const { rows } = await client.query<Table>(
    `SELECT relname AS name, array_agg(attname::text ORDER BY attnum) AS columns
     FROM pg_class JOIN pg_attribute ON attrelid = pg_class.oid
     WHERE relnamespace = quote_ident(current_schema())::regnamespace AND relkind = 'r' AND relname = ANY ($1)
       AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
     GROUP BY relname ORDER BY relname`,
    [names],
  );
  return rows;
}

/** The sequences that number the rows of these tables. The value is null for one that was never used. */
export async function listSequences(
  client: pg.Client,
  tables: Table[],
): Promise<{ name: string; value: string | null }[]> {
  const { rows } = await client.query(
    `SELECT sequencename AS name, last_value::text AS value FROM pg_sequences
     WHERE schemaname = current_schema() AND sequencename IN (
       SELECT relname FROM pg_depend JOIN pg_class ON pg_class.oid = objid
       WHERE classid = 'pg_class'::regclass AND refobjid = ANY ($1::regclass[]))
     ORDER BY sequencename`,
    [tables.map(({ name }) => client.escapeIdentifier(name))],
  );
  return rows;
}

export function copyTarget(client: pg.Client, { name, columns }: Table): string {
  return `${client.escapeIdentifier(name)} (${columns.map((column) => client.escapeIdentifier(column)).join(", ")})`;
}

/** "2 scenarios and 1 run, as of 2025-03-03T12:00:00.000Z" */
export function summarise({ tables, createdAt }: BackupHeader): string {
  const count = (table: string): string => {
    const rows = tables.find(({ name }) => name === table)?.rows ?? 0;
    return `${rows} ${table.toLowerCase()}${rows === 1 ? "" : "s"}`;
  };
  return `${count("Scenario")} and ${count("Run")}, as of ${createdAt}`;
}
