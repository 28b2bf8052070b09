import { createHash, randomUUID } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type pg from "pg";

export const MIGRATIONS_FOLDER = fileURLToPath(new URL("../../../prisma/migrations", import.meta.url));

export interface Migration {
  name: string;
  sql: string;
  checksum: string;
}

export type AppliedMigration = Omit<Migration, "sql">;

/** The migrations that ship with the program, oldest first. */
export function readMigrations(): Migration[] {
  const file = (name: string): string => join(MIGRATIONS_FOLDER, name, "migration.sql");
  return readdirSync(MIGRATIONS_FOLDER)
    .filter((name) => existsSync(file(name)))
    .sort()
    .map((name) => {
      // A checkout with CRLF line ends must give the same checksum.
      const sql = readFileSync(file(name), "utf8").replaceAll("\r\n", "\n");
      return { name, sql, checksum: createHash("sha256").update(sql).digest("hex") };
    });
}

/** Reads Prisma Migrate's own history table, and creates it in a new database. */
export async function appliedMigrations(client: pg.Client): Promise<AppliedMigration[]> {
  await client.query(`
    CREATE TABLE IF NOT EXISTS _prisma_migrations (
      id varchar(36) PRIMARY KEY,
      checksum varchar(64) NOT NULL,
      finished_at timestamptz,
      migration_name varchar(255) NOT NULL,
      logs text,
      rolled_back_at timestamptz,
      started_at timestamptz NOT NULL DEFAULT now(),
      applied_steps_count integer NOT NULL DEFAULT 0
    )`);
  const { rows } = await client.query<AppliedMigration>(`
    SELECT migration_name AS name, checksum FROM _prisma_migrations
    WHERE finished_at IS NOT NULL ORDER BY migration_name`);
  return rows;
}

/** Throws unless this program knows each migration that `holder` ("The database") has been through. */
export function assertKnown(holder: string, applied: AppliedMigration[], known: Migration[]): void {
  for (const { name, checksum } of applied) {
    const migration = known.find((candidate) => candidate.name === name);
    if (!migration) {
      throw new Error(`${holder} is newer than this program: it has the migration ${name}. Upgrade Cascata.`);
    }
    if (migration.checksum !== checksum) {
      throw new Error(
        `${holder} was made with another version of the migration ${name} than this program's.`,
      );
    }
  }
}

/** The caller supplies the transaction. */
export async function applyMigration(client: pg.Client, { name, sql, checksum }: Migration): Promise<void> {
  try {
    await client.query(sql);
  } catch (cause) {
    throw new Error(`The migration ${name} failed and was undone: ${(cause as Error).message}`, { cause });
  }
  await client.query(
    `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
     VALUES ($1, $2, $3, now(), 1)`,
    [randomUUID(), checksum, name],
  );
}
