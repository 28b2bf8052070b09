import { afterAll, expect, onTestFinished, test, vi } from "vitest";
import { createOffload } from "../../src/api/offload.ts";
import { readSettings } from "../../src/api/server/settings.ts";
import { CappedProcess } from "../../src/jobs/capped-process/index.ts";
import { TaskPool } from "../../src/jobs/task-pool/index.ts";
import { LongTexts } from "../../src/jobs/task-pool/long-texts.ts";
import { isAlive } from "../support/processes.ts";
import { echoTask, endlessTask, greedyTask, pidTask } from "../support/tasks.js";

const poolWith = (flags) => new TaskPool("", readSettings({ taskProcesses: 1, ...flags }, {}));
const tasks = poolWith({ taskMemoryMb: 256, maxQueuedTasks: 1 });
afterAll(() => tasks.close());

/** The tasks of one operation. */
function operation(options?) {
  const caller = new AbortController();
  return {
    offload: createOffload({ tasks, signal: caller.signal, ...options }),
    leave: () => caller.abort(),
  };
}

test("one operation's many tasks take one place, and one process serves them all", async () => {
  const { offload } = operation();
  const pids = new Set(await Promise.all(Array.from({ length: 20 }, () => offload(pidTask))));
  expect(pids.size).toBe(1);
  expect(pids).not.toContain(process.pid);
});

test("a long text goes round the JSON encoder, and reads the same wherever it is cut", async () => {
  const longTexts = new LongTexts();
  const file = { name: "a.csv", text: '"Água"\n\\💧x'.repeat(200_000) };
  const json = JSON.stringify(await operation({ longTexts }).offload(echoTask, file));
  expect(json.length).toBeLessThan(200);
  expect(JSON.parse(Buffer.concat(longTexts.spliceInto(json)).toString())).toEqual(file);
  expect(await operation().offload(echoTask, file)).toEqual(file);
});

test("a long upload goes to its process in pieces, and arrives whole", async () => {
  const text = "Água💧".repeat(200_000);
  const input = { text, upload: { base64: text }, at: new Date(0), tags: ["a"] };
  const send = vi.spyOn(CappedProcess.prototype, "send");
  expect(await tasks.run(echoTask, input)).toEqual(input);
  expect(Math.max(...send.mock.calls.map(([message]) => JSON.stringify(message).length))).toBeLessThan(
    text.length / 4,
  );
});

test("a full queue refuses all but subscribers, and a caller who leaves frees a place or a process", async () => {
  const pid = await operation().offload(pidTask);
  const [first, second] = [operation(), operation()];
  const left = [first, second].map(({ offload }) =>
    offload(endlessTask).catch(({ extensions }) => extensions.code),
  );
  await expect(operation().offload(pidTask)).rejects.toMatchObject({ extensions: { code: "SERVER_BUSY" } });
  const subscribers = operation({ patient: true }).offload(pidTask);
  expect(tasks.load).toEqual({ running: 1, waiting: 1 });

  second.leave();
  expect(tasks.load).toEqual({ running: 1, waiting: 0 });
  first.leave();
  expect(await Promise.all(left)).toEqual(["UNAVAILABLE", "UNAVAILABLE"]);
  expect(await subscribers).not.toBe(pid);
  await expect.poll(() => isAlive(pid)).toBe(false);
});

test.each([false, true])(
  "a file that takes too much memory (in buffers: %s) is a problem of that file",
  async (inBuffers) => {
    await expect(operation().offload(greedyTask, { inBuffers })).rejects.toMatchObject({
      problems: [
        { code: "LIMIT_EXCEEDED", message: expect.stringContaining("256 MB (CASCATA_TASK_MEMORY_MB)") },
      ],
    });
  },
);

test("a process that died while idle costs no task", async () => {
  const pid = await operation().offload(pidTask);
  process.kill(pid, "SIGKILL");
  await expect.poll(() => isAlive(pid)).toBe(false);
  expect(await operation().offload(pidTask)).not.toBe(pid);
});

test("a task is stopped at its time limit, which is for each of its cases", async () => {
  const hasty = poolWith({ taskSeconds: 1 });
  onTestFinished(() => hasty.close());
  await expect(operation({ tasks: hasty }).offload(endlessTask)).rejects.toMatchObject({
    message: expect.stringContaining("1 s (CASCATA_TASK_SECONDS)"),
    extensions: { code: "RESULT_TOO_LARGE" },
  });
  await expect(hasty.run({ ...endlessTask, countCases: () => 2 })).rejects.toThrow("more than 2 s");
});
