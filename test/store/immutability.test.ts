import { afterAll, expect, test } from "vitest";
import { Prisma } from "../../src/store/generated/client.ts";
import { finishRun } from "../../src/store/runs/finish-run.ts";
import { createTestDatabase } from "../support/database.ts";
import { cascade, operatedDay, triangle } from "../support/schedules.ts";
import { finishedRun, queuedRun, result, runningRun } from "../support/stored-runs.ts";

const { database, close } = await createTestDatabase();
afterAll(close);
const run = await finishedRun(database);
// A delete is refused by its rows, so each table needs some.
for (const { source, schedule } of [cascade(), operatedDay(), triangle()]) {
  const { id } = await runningRun(database, source);
  await finishRun(database, id, 1, {
    result: result({ schedule, convexified: { thermalUnits: [], reservoirs: [] } }),
  });
}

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
  await refused(`INSERT INTO "LimitDispatch" ("runId", position, name) VALUES ('${run.id}', 0, 'Late')`);
  await refused(`INSERT INTO "GridDispatch" ("runId", grid) VALUES ('${run.id}', '{}')`);
  await refused(
    `INSERT INTO "Limit" ("revisionId", position, name, terms) VALUES ('${run.revisionId}', 0, 'Late', '[]')`,
  );
  await refused(
    `INSERT INTO "RunEvent" ("runId", sequence, kind, attempt) VALUES ('${run.id}', 9, 'STARTED', 2)`,
  );
});

test("a run's revision, options and actor are pinned from the moment it is queued", async () => {
  const { id } = await queuedRun(database);
  for (const change of [
    `"revisionId" = '${run.revisionId}'`,
    `settings = '{}'`,
    `actor = 'another'`,
    `"prunedAt" = now()`,
  ])
    await refused(`UPDATE "Run" SET ${change} WHERE id = '${id}'`);
});

test("a finished run takes new tags and one mark of pruning, and no other change with them", async () => {
  const { id } = await finishedRun(database);
  const update = (change) => `UPDATE "Run" SET ${change} WHERE id = '${id}'`;
  await refused(update(`tags = '{a}', message = 'Altered'`));
  await refused(update(`tags = '{a}', "elapsedSeconds" = 1.0000000000000002`));
  expect(await database.$executeRawUnsafe(update(`tags = '{a}'`))).toBe(1);
  expect(await database.$executeRawUnsafe(update(`"prunedAt" = now()`))).toBe(1);
  await refused(update(`"prunedAt" = NULL`));
  for (const table of ["Schedule", "RunEvent"])
    await refused(`DELETE FROM "${table}" WHERE "runId" = '${id}'`);
});
