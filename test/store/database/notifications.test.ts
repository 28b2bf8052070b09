import { afterAll, expect, test } from "vitest";
import { notify } from "../../../src/store/database/index.ts";
import { createTestDatabase } from "../../support/database.ts";

const { database, notifications, close } = await createTestDatabase();
afterAll(close);

async function listen(channel) {
  const heard = [];
  const unsubscribe = notifications.subscribe(channel, (payload) => heard.push(payload));
  await expect.poll(() => heard).toEqual([undefined]);
  return { heard, unsubscribe };
}

test("a notification arrives only if its transaction commits, on a channel of any name", async () => {
  const channel = 'Runs"; --';
  const { heard } = await listen(channel);
  const undone = database.$transaction(async (tx) => {
    await notify(tx, channel, "undone");
    throw new Error("undo");
  });
  await expect(undone).rejects.toThrow("undo");
  await database.$transaction((tx) => notify(tx, channel, "done"));
  await expect.poll(() => heard).toEqual([undefined, "done"]);
});

test("a listener that has left hears nothing more", async () => {
  const [leaving, staying] = [await listen("shared"), await listen("shared")];
  leaving.unsubscribe();
  await notify(database, "shared", "news");
  await expect.poll(() => staying.heard).toEqual([undefined, "news"]);
  expect(leaving.heard).toEqual([undefined]);
});

test("after a lost connection listeners are told to read again, and go on hearing", async () => {
  const { heard } = await listen("lasting");
  await database.$executeRaw`
    SELECT pg_terminate_backend(pid) FROM pg_stat_activity
    WHERE datname = current_database() AND query LIKE 'LISTEN%'`;
  await expect.poll(() => heard).toEqual([undefined, undefined]);
  await notify(database, "lasting", "again");
  await expect.poll(() => heard).toEqual([undefined, undefined, "again"]);
});
