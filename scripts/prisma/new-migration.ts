// Writes the next migration: whatever prisma/schema.prisma holds beyond the existing ones.
import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { MIGRATIONS_FOLDER, readMigrations } from "../../src/store/database/migrations.ts";
import { unmigratedSql } from "./schema-diff.ts";

const [name = ""] = process.argv.slice(2);
if (!/^[a-z][a-z0-9_]*$/.test(name)) {
  console.error("Usage: npm run migration -- name_in_snake_case");
  process.exit(2);
}

await mkdir(MIGRATIONS_FOLDER, { recursive: true });
const sql = await unmigratedSql();
const number = parseInt(readMigrations().at(-1)?.name ?? "0", 10) + 1;
const folder = join(MIGRATIONS_FOLDER, `${String(number).padStart(4, "0")}_${name}`);
await mkdir(folder);
await writeFile(join(folder, "migration.sql"), sql);
console.log(`Wrote ${join(folder, "migration.sql")}${sql ? "" : ", empty: the schema has not changed"}.`);
