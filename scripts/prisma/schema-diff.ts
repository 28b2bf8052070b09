// `prisma migrate diff` needs a native engine that is downloaded. This is the same engine, as WebAssembly.
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { PrismaPg } from "@prisma/adapter-pg";
import { bindMigrationAwareSqlAdapterFactory } from "@prisma/driver-adapter-utils";
import * as bindings from "@prisma/schema-engine-wasm/schema_engine_bg";
import pg from "pg";
import { Cluster } from "../../src/store/database/embedded/cluster.ts";
import { migrate } from "../../src/store/database/migrate.ts";
import { createPool } from "../../src/store/database/pool.ts";

const TYPE_IDS = { char: 18, text: 25, nameArray: 1003, textArray: 1009 };

export const readSchema = (): Promise<string> =>
  readFile(new URL("../../prisma/schema.prisma", import.meta.url), "utf8");

async function loadEngine(): Promise<void> {
  const folder = dirname(createRequire(import.meta.url).resolve("@prisma/schema-engine-wasm"));
  const module = await WebAssembly.compile(await readFile(join(folder, "schema_engine_bg.wasm")));
  const { exports } = await WebAssembly.instantiate(module, { "./schema_engine_bg.js": bindings });
  bindings.__wbg_set_wasm(exports);
  (exports.__wbindgen_start as () => void)();
}
let engineLoaded: Promise<void> | undefined;

/** Prisma's adapter rejects two types that only the catalog uses, so this pool calls them text. */
function catalogPool(url: string): pg.Pool {
  const pool = createPool(url);
  const query = pool.query.bind(pool) as (...args: unknown[]) => Promise<pg.QueryArrayResult>;
  const parseNames = pg.types.getTypeParser(TYPE_IDS.textArray);
  return Object.assign(pool, {
    async query(...args: unknown[]) {
      const result = await query(...args);
      for (const [column, field] of (result.fields ?? []).entries()) {
        if (field.dataTypeID === TYPE_IDS.char) field.dataTypeID = TYPE_IDS.text;
        if (field.dataTypeID !== TYPE_IDS.nameArray) continue;
        field.dataTypeID = TYPE_IDS.textArray;
        for (const row of result.rows) row[column] &&= parseNames(row[column]);
      }
      return result;
    },
  });
}

/** The engine panics on constraint triggers, and Prisma does not model triggers. */
async function dropConstraintTriggers(pool: pg.Pool): Promise<void> {
  const { rows } = await pool.query(
    "SELECT format('DROP TRIGGER %I ON %s', conname, conrelid::regclass) AS sql FROM pg_constraint WHERE contype = 't'",
  );
  for (const { sql } of rows) await pool.query(sql);
}

/** The SQL that takes a scratch database to a Prisma schema; empty when they agree. */
export async function schemaDiff(url: string, schema: string): Promise<string> {
  await (engineLoaded ??= loadEngine());
  const pool = catalogPool(url);
  try {
    await dropConstraintTriggers(pool);
    const adapter = bindMigrationAwareSqlAdapterFactory(new PrismaPg(pool));
    const engine = await bindings.SchemaEngine.new(
      { datamodels: [["schema.prisma", schema]] },
      () => {},
      adapter,
    );
    const files = [{ path: "schema.prisma", content: schema }];
    const { exitCode, stdout } = await engine.diff({
      from: { tag: "schemaDatasource", files, configDir: "." },
      to: { tag: "schemaDatamodel", files },
      filters: { externalTables: [], externalEnums: [] },
      script: true,
      exitCode: true,
    });
    return exitCode === 0 ? "" : stdout;
  } finally {
    await pool.end();
  }
}

/** What prisma/schema.prisma holds and the migrations do not, found on a scratch database. */
export async function unmigratedSql(): Promise<string> {
  const cluster = new Cluster(await mkdtemp(join(tmpdir(), "cascata-scratch-")), false);
  try {
    const url = await cluster.start();
    await migrate(url);
    return await schemaDiff(url, await readSchema());
  } finally {
    await cluster.stop();
    await rm(cluster.dataDir, { recursive: true });
  }
}
