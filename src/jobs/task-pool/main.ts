// The entry point of a process of the task pool: node main.js MEMORY_CAP_MB
import type { Database } from "../../store/database/index.ts";
import { guardProcess, residentMb } from "../capped-process/guard.ts";
import { type InputPiece, putBack } from "./long-inputs.ts";
import { sendLongTexts } from "./long-texts.ts";
import { type FromTask, type TaskRequest, toFault, type ToTask } from "./messages.ts";
import type { Task } from "./task.ts";

guardProcess();

let database: Promise<Database> | undefined;

/** On demand: reading an upload needs no database, and its client is slow to load. */
async function openDatabase({
  databaseUrl,
  statementSeconds,
  applicationName,
}: TaskRequest): Promise<Database> {
  const { createDatabase } = await import("../../store/database/index.ts");
  return createDatabase(databaseUrl, {
    maxConnections: 1,
    deadlineSeconds: statementSeconds,
    applicationName,
  });
}

async function perform(request: TaskRequest): Promise<unknown> {
  const { module, doing, input } = request;
  const exported = Object.values<Task<unknown, unknown> | undefined>(await import(module));
  const task = exported.find((candidate) => candidate?.doing === doing);
  if (!task) throw new Error(`${module} exports no task for ${doing}.`);
  const output = await task.work(input, { database: () => (database ??= openDatabase(request)) });
  return request.inPieces ? sendLongTexts(output, (piece) => send({ piece })) : output;
}

function send(message: FromTask): Promise<void> {
  return new Promise((resolve) => process.send?.(message, () => resolve()));
}

const pieces: InputPiece[] = [];

process.on("message", (message: ToTask) => {
  if ("text" in message) return void pieces.push(message);
  putBack(message.input, pieces.splice(0));
  perform(message)
    .then((output) => send({ output, residentMb: residentMb() }))
    .catch((error: unknown) => send({ fault: toFault(error), residentMb: residentMb() }));
});
