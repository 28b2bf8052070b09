import { createReadStream } from "node:fs";
import { pipeline as pipe } from "node:stream";
import { pipeline } from "node:stream/promises";
import { createGunzip } from "node:zlib";
import type pg from "pg";
import { from as copyFrom } from "pg-copy-streams";
import { withMigrationLock } from "../migrate.ts";
import { appliedMigrations, applyMigration, assertKnown, readMigrations } from "../migrations.ts";
import { type BackupHeader, copyTarget, headerSchema, listTables } from "./archive.ts";

const NEWLINE = 0x0a;
const MAX_HEADER_BYTES = 2 ** 20;

/** Fills an empty database, in one transaction, at the backup's own schema version. */
export async function restoreBackup(url: string, file: string): Promise<BackupHeader> {
  // Reading the last stream raises the errors of both.
  const stream = pipe(createReadStream(file), createGunzip(), () => {});
  try {
    const lines = new LineReader(stream[Symbol.asyncIterator]());
    const header = await readHeader(lines);
    await withMigrationLock(url, (client) => load(client, header, lines));
    return header;
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    const reason = code?.startsWith("Z_")
      ? `It is damaged, or is not a Cascata backup (${message}).`
      : message;
    throw new Error(`Nothing was restored from ${file}. ${reason}`, { cause });
  } finally {
    stream.destroy();
  }
}

async function readHeader(lines: LineReader): Promise<BackupHeader> {
  let line = Buffer.alloc(0);
  for await (const chunk of lines.take(1)) {
    line = Buffer.concat([line, chunk]);
    if (line.length > MAX_HEADER_BYTES) break;
  }
  try {
    return headerSchema.parse(JSON.parse(line.toString()));
  } catch {
    throw new Error("It is not a Cascata backup.");
  }
}

async function load(client: pg.Client, header: BackupHeader, lines: LineReader): Promise<void> {
  const known = readMigrations();
  assertKnown("The backup", header.migrations, known);
  await client.query("BEGIN");
  if ((await appliedMigrations(client)).length > 0 || (await listTables(client)).length > 0) {
    throw new Error("The database is not empty: restore into a new data folder or a new database.");
  }
  for (const migration of known) {
    if (header.migrations.some(({ name }) => name === migration.name))
      await applyMigration(client, migration);
  }
  // Turns off the foreign keys, and the triggers that refuse rows for a finished run.
  await client.query("SET LOCAL session_replication_role = replica");
  for (const table of header.tables) {
    await pipeline(
      lines.take(table.rows),
      client.query(copyFrom(`COPY ${copyTarget(client, table)} FROM STDIN`)),
    );
  }
  for (const { name, value } of header.sequences) {
    await client.query("SELECT setval(quote_ident($1), $2)", [name, value]);
  }
  // gzip checks its checksum only at the end.
  if (!(await lines.atEnd())) throw new Error("It is damaged: it holds more rows than it declares.");
  await client.query("COMMIT");
}

/** Hands out a byte stream by counts of lines, without ever holding a whole line. */
class LineReader {
  private rest: Buffer = Buffer.alloc(0);

  constructor(private readonly chunks: AsyncIterator<Buffer>) {}

  async atEnd(): Promise<boolean> {
    while (this.rest.length === 0) {
      const next = await this.chunks.next();
      if (next.done) return true;
      this.rest = next.value;
    }
    return false;
  }

  async *take(count: number): AsyncGenerator<Buffer> {
    while (count > 0) {
      if (await this.atEnd()) throw new Error("It is cut short, or is not a Cascata backup.");
      let end = 0;
      while (count > 0 && end < this.rest.length) {
        const newline = this.rest.indexOf(NEWLINE, end);
        end = newline < 0 ? this.rest.length : newline + 1;
        if (newline >= 0) count--;
      }
      const taken = this.rest.subarray(0, end);
      this.rest = this.rest.subarray(end);
      yield taken;
    }
  }
}
