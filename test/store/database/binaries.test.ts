import { mkdirSync, writeFileSync } from "node:fs";
import { delimiter, join, relative } from "node:path";
import { afterAll, beforeEach, expect, test, vi } from "vitest";
import { programFolder } from "../../../src/store/database/embedded/binaries.ts";
import { bundledPrograms } from "../../../src/store/database/embedded/bundled.ts";
import { Cluster } from "../../../src/store/database/embedded/cluster.ts";
import { withConnection } from "../../../src/store/database/pool.ts";
import { privateFolder } from "../../support/folders.ts";

const folder = privateFolder();
afterAll(folder.remove);
beforeEach(() => void vi.stubEnv("CASCATA_POSTGRES_BIN", undefined));

/** Programs that only say their version. */
function installation(name, version, programs = ["initdb", "pg_ctl", "postgres"]) {
  const bin = join(folder.path, name);
  mkdirSync(bin);
  for (const program of programs) {
    writeFileSync(join(bin, program), `#!/bin/sh\necho "${program} (PostgreSQL) ${version}"`, {
      mode: 0o755,
    });
  }
  return bin;
}

const older = installation("older", "15.17 (Debian 15.17-1)");
const newer = installation("newer", "18.1");
const partial = installation("partial", "17.2", ["postgres"]);
const fitting = installation("fitting", "17.2 (Debian 17.2-1)");
const another = installation("another", "17.6");

test("takes the first whole PostgreSQL 17 on the PATH, and none from a relative entry", async () => {
  vi.stubEnv("PATH", [relative(".", another), older, newer, partial, fitting, another].join(delimiter));
  expect(await programFolder({})).toBe(fitting);
});

test("CASCATA_POSTGRES_BIN comes before the PATH, and is refused by name if it does not fit", async () => {
  vi.stubEnv("PATH", fitting);
  vi.stubEnv("CASCATA_POSTGRES_BIN", another);
  expect(await programFolder({})).toBe(another);
  vi.stubEnv("CASCATA_POSTGRES_BIN", "bundled");
  expect(await programFolder({})).toBe(await bundledPrograms({}));
  vi.stubEnv("CASCATA_POSTGRES_BIN", older);
  await expect(programFolder({})).rejects.toThrow(/^CASCATA_POSTGRES_BIN: .*older .* of PostgreSQL 17/);
});

test("a folder that the bundled PostgreSQL made opens with the machine's own", async ({ skip }) => {
  skip((await programFolder({})) === (await bundledPrograms({})), "no PostgreSQL 17 is installed");
  const cluster = new Cluster(folder.dataDir("data"), false);
  const query = async (sql) => withConnection(await cluster.start(), (client) => client.query(sql));
  const share = "SELECT setting FROM pg_config WHERE name = 'SHAREDIR'";

  vi.stubEnv("CASCATA_POSTGRES_BIN", "bundled");
  await query("CREATE TABLE kept AS SELECT 'ÁGUA' AS name");
  const before = (await query(share)).rows;
  await cluster.stop();

  vi.stubEnv("CASCATA_POSTGRES_BIN", undefined);
  expect((await query("SELECT lower(name) FROM kept")).rows).toEqual([{ lower: "água" }]);
  expect((await query(share)).rows).not.toEqual(before);
});
