import { inspect } from "node:util";
import { expect, test } from "vitest";
import { readSchema, schemaDiff } from "../../../scripts/prisma/schema-diff.ts";
import { migrate } from "../../../src/store/database/migrate.ts";
import { readMigrations } from "../../../src/store/database/migrations.ts";
import { withConnection } from "../../../src/store/database/pool.ts";
import { createDatabaseUrl } from "../../support/database.ts";

const later = (sql) => [...readMigrations(), { name: "9999_later", sql, checksum: "1" }];

test("the migrations produce the Prisma schema, and a changed schema shows as drift", async () => {
  const url = await createDatabaseUrl();
  const schema = await readSchema();
  expect(await schemaDiff(url, schema)).toBe("");
  expect(await schemaDiff(url, `${schema}\nmodel Extra {\n id Int @id\n}`)).toContain('CREATE TABLE "Extra"');
});

test("concurrent migration applies each migration once", async () => {
  const url = await createDatabaseUrl({ migrated: false });
  const applied = await Promise.all([migrate(url), migrate(url), migrate(url)]);
  expect(applied.flat()).toEqual(readMigrations().map(({ name }) => name));
});

test("a database newer than the program is refused", async () => {
  const url = await createDatabaseUrl();
  expect(await migrate(url, later("CREATE TABLE later ()"))).toEqual(["9999_later"]);
  await expect(migrate(url)).rejects.toThrow(/newer than this program.*9999_later/);
});

test("a migration that was edited after it was applied is refused", async () => {
  const edited = readMigrations().map((migration) => ({ ...migration, checksum: "0" }));
  await expect(migrate(await createDatabaseUrl(), edited)).rejects.toThrow(
    /another version of the migration/,
  );
});

test("a migration that fails leaves nothing behind", async () => {
  const url = await createDatabaseUrl();
  await expect(migrate(url, later("CREATE TABLE half (); SELECT 1 / 0"))).rejects.toThrow(
    /9999_later failed.*division by zero/,
  );
  const { rows } = await withConnection(url, (client) => client.query("SELECT to_regclass('half') AS half"));
  expect(rows).toEqual([{ half: null }]);
  expect(await migrate(url)).toEqual([]);
});

test("a URL that cannot be parsed is named as the cause, without its password", async () => {
  const error = await migrate("postgresql://cascata:se#cret@127.0.0.1/cascata").catch((error) => error);
  expect(error.message).toMatch(/^DATABASE_URL cannot be used/);
  expect(inspect(error)).not.toContain("cret");
});
