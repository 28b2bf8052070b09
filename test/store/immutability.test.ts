import { afterAll, expect, test } from "vitest";
import { Prisma } from "../../src/store/generated/client.ts";
import { createTestDatabase } from "../support/database.ts";
import { finishedRun, queuedRun } from "../support/stored-runs.ts";

const { database, close } = await createTestDatabase();
afterAll(close);
const run = await finishedRun(database);

const changeable = ["ApiKey", "Scenario"];
const history = Object.values(Prisma.ModelName).filter((table) => !changeable.includes(table));
const refused = (sql) => expect(database.$executeRawUnsafe(sql)).rejects.toThrow(/is refused: .* immutable/);

test.each(history)("the database refuses to change, delete or empty %s", async (table) => {
  const [column] = Object.keys(Prisma[`${table}ScalarFieldEnum`]);
  await refused(`UPDATE "${table}" SET "${column}" = "${column}"`);
  await refused(`DELETE FROM "${table}"`);
  await refused(`TRUNCATE "${table}" CASCADE`);
});

test("the database refuses new rows under a stored revision or a finished run", async () => {
  await refused(
    `INSERT INTO "Subsystem" ("revisionId", position, name) VALUES ('${run.revisionId}', 9, 'Late')`,
  );
  await refused(`INSERT INTO "RenewableDispatch" ("runId", position, name) VALUES ('${run.id}', 0, 'Late')`);
  await refused(
    `INSERT INTO "RunEvent" ("runId", sequence, kind, attempt) VALUES ('${run.id}', 9, 'STARTED', 2)`,
  );
});

test("a run's revision, options and actor are pinned from the moment it is queued", async () => {
  const { id } = await queuedRun(database);
  for (const change of [`"revisionId" = '${run.revisionId}'`, `settings = '{}'`, `actor = 'another'`])
    await refused(`UPDATE "Run" SET ${change} WHERE id = '${id}'`);
});
