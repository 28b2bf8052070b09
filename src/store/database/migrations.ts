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

/** Prisma Migrate's own history table. */
const HISTORY_TABLE = `
  CREATE TABLE IF NOT EXISTS _prisma_migrations (
    id varchar(36) PRIMARY KEY,
    checksum varchar(64) NOT NULL,
    finished_at timestamptz,
    migration_name varchar(255) NOT NULL,
    logs text,
    rolled_back_at timestamptz,
    started_at timestamptz NOT NULL DEFAULT now(),
    applied_steps_count integer NOT NULL DEFAULT 0
  )`;

/** Writes nothing, so that a read-only database can be opened and backed up. */
export async function appliedMigrations(client: pg.Client): Promise<AppliedMigration[]> {
  const { rowCount } = await client.query("SELECT WHERE to_regclass('_prisma_migrations') IS NOT NULL");
  if (!rowCount) return [];
  const { rows } = await client.query<AppliedMigration>(`
    SELECT migration_name AS name, checksum FROM _prisma_migrations
    WHERE finished_at IS NOT NULL ORDER BY migration_name`);
  return rows;
}

/** Those of `known` that `holder` ("The database") has been through. Throws if it has been through any other. */
export function matchKnown(holder: string, applied: AppliedMigration[], known: Migration[]): Migration[] {
  for (const { name, checksum } of applied) {
    const migration = known.find((candidate) => candidate.name === name);
    if (!migration && !/^\d{4}_/.test(name)) {
      throw new Error(
        `${holder} has another program's Prisma migration, ${name}. Give Cascata a schema of its own: end DATABASE_URL with ?schema=cascata.`,
      );
    }
    if (!migration) {
      throw new Error(`${holder} is newer than this program: it has the migration ${name}. Upgrade Cascata.`);
    }
    if (migration.checksum !== checksum) {
      throw new Error(
        `${holder} was made with another version of the migration ${name} than this program's.`,
      );
    }
  }
  return known.filter(({ name }) => applied.some((done) => done.name === name));
}

/** Asks first: IF NOT EXISTS needs the right to create schemas even where there is nothing to do. */
export async function ensureSchema(client: pg.Client, schema: string): Promise<void> {
  const { rowCount } = await client.query("SELECT FROM pg_namespace WHERE nspname = $1", [schema]);
  if (rowCount) return;
  const statement = `CREATE SCHEMA ${client.escapeIdentifier(schema)}`;
  await client.query(statement).catch((cause: Error) => {
    const byOwner = `${statement} AUTHORIZATION ${client.escapeIdentifier(client.user ?? "")}`;
    throw new Error(
      `The schema "${schema}" cannot be made (${cause.message}). Have the database's owner run: ${byOwner}`,
      { cause },
    );
  });
}

/** The caller supplies the transaction. */
export async function applyMigration(client: pg.Client, { name, sql, checksum }: Migration): Promise<void> {
  try {
    await client.query(HISTORY_TABLE);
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
