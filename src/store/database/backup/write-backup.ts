import { randomUUID } from "node:crypto";
import { createWriteStream, existsSync } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import type pg from "pg";
import { to as copyTo } from "pg-copy-streams";
import { appliedMigrations, matchKnown, readMigrations } from "../migrations.ts";
import { withConnection } from "../pool.ts";
import { type BackupHeader, copyTarget, listSequences, listTables } from "./archive.ts";

/** Writes one consistent snapshot while the database stays in use. The file appears only when it is whole. */
export async function writeBackup(url: string, file: string): Promise<BackupHeader> {
  if (existsSync(file)) throw new Error(`${file} exists already. Choose another name, or remove it first.`);
  const partial = `${file}.${randomUUID()}.partial`;
  try {
    return await withConnection(url, async (client) => {
      await client.query("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY");
      const header = await describe(client);
      const output = createWriteStream(partial, { mode: 0o600, flush: true });
      await pipeline(contents(client, header), createGzip({ level: 3 }), output);
      await rename(partial, file);
      return header;
    });
  } catch (cause) {
    await rm(partial, { force: true });
    throw new Error(`No backup was written to ${file}: ${(cause as Error).message}`, { cause });
  }
}

async function describe(client: pg.Client): Promise<BackupHeader> {
  const migrations = await appliedMigrations(client);
  if (migrations.length === 0) throw new Error("the database holds no Cascata data.");
  // An older program would not know which tables to take.
  const applied = matchKnown("the database", migrations, readMigrations());
  const tables: BackupHeader["tables"] = [];
  for (const table of await listTables(client, applied)) {
    const { rows } = await client.query(`SELECT count(*) FROM ${client.escapeIdentifier(table.name)}`);
    tables.push({ ...table, rows: Number(rows[0].count) });
  }
  const sequences = (await listSequences(client, tables)).flatMap(({ name, value }) =>
    value ? [{ name, value }] : [],
  );
  const createdAt = new Date().toISOString();
  return { format: "cascata-backup", formatVersion: 1, createdAt, migrations, tables, sequences };
}

async function* contents(client: pg.Client, header: BackupHeader): AsyncGenerator<Buffer | string> {
  yield `${JSON.stringify(header)}\n`;
  for (const table of header.tables)
    yield* client.query(copyTo(`COPY ${copyTarget(client, table)} TO STDOUT`));
}
