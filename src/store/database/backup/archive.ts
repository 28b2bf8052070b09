import type pg from "pg";
import { z } from "zod";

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

/** Cascata's own tables. The queue's are left out: queued runs get new jobs by themselves. */
export async function listTables(client: pg.Client): Promise<Table[]> {
  const { rows } = await client.query<Table>(`
    SELECT relname AS name, array_agg(attname::text ORDER BY attnum) AS columns
    FROM pg_class JOIN pg_attribute ON attrelid = pg_class.oid
    WHERE relnamespace = current_schema()::regnamespace AND relkind = 'r' AND relname <> '_prisma_migrations'
      AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
    GROUP BY relname ORDER BY relname`);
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
