import { createReadStream } from "node:fs";
import { PassThrough, pipeline as pipe } from "node:stream";
import { pipeline } from "node:stream/promises";
import { createGunzip } from "node:zlib";
import type pg from "pg";
import { from as copyFrom } from "pg-copy-streams";
import { withMigrationLock } from "../migrate.ts";
import {
  appliedMigrations,
  applyMigration,
  ensureSchema,
  matchKnown,
  readMigrations,
} from "../migrations.ts";
import { schemaOf } from "../url.ts";
import { type BackupHeader, copyTarget, headerSchema, listSequences, listTables } from "./archive.ts";
import { withGuardsLifted } from "./lift-guards.ts";

const NEWLINE = 0x0a;
const MAX_HEADER_BYTES = 2 ** 20;

/**
 * Fills a schema that holds nothing of Cascata's, in one transaction, at the backup's own version. Backups of
 * Cascata 0.1 also hold the tables of other programs, but not their definitions, so those are skipped.
 */
export async function restoreBackup(
  url: string,
  file: string,
): Promise<BackupHeader & { skippedTables: string[] }> {
  // Reading the last stream raises the errors of both.
  const stream = pipe(createReadStream(file), createGunzip(), () => {});
  try {
    const lines = new LineReader(stream[Symbol.asyncIterator]());
    const header = await readHeader(lines);
    const skippedTables = await withMigrationLock(url, (client) =>
      load(client, schemaOf(url), header, lines),
    );
    return { ...header, skippedTables };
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

/** Returns the names of the tables that it skipped. */
async function load(
  client: pg.Client,
  schema: string,
  header: BackupHeader,
  lines: LineReader,
): Promise<string[]> {
  const migrations = matchKnown("The backup", header.migrations, readMigrations());
  await client.query("BEGIN");
  await ensureSchema(client, schema);
  if ((await appliedMigrations(client)).length > 0 || (await listTables(client)).length > 0) {
    throw new Error("The database is not empty: restore into a new data folder, database or schema.");
  }
  for (const migration of migrations) await applyMigration(client, migration);

  const tables = await listTables(client, migrations);
  const own = tables.map(({ name }) => name);
  await withGuardsLifted(client, own, async () => {
    for (const table of header.tables) {
      const target = own.includes(table.name)
        ? client.query(copyFrom(`COPY ${copyTarget(client, table)} FROM STDIN`))
        : new PassThrough().resume();
      await pipeline(lines.take(table.rows), target);
    }
    // gzip checks its checksum only at the end.
    if (!(await lines.atEnd())) throw new Error("It is damaged: it holds more rows than it declares.");
  });
  for (const { name } of await listSequences(client, tables)) {
    const saved = header.sequences.find((sequence) => sequence.name === name);
    if (saved) await client.query("SELECT setval(quote_ident($1), $2)", [name, saved.value]);
  }
  await client.query("COMMIT");
  return header.tables.map(({ name }) => name).filter((name) => !own.includes(name));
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
