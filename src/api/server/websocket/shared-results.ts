import { createHash } from "node:crypto";
import { createSourceEventStream, execute, type ExecutionArgs, type ExecutionResult } from "graphql";
import { LongTexts } from "../../../jobs/task-pool/long-texts.ts";
import type { Context } from "../../context.ts";
import { createOffload } from "../../offload.ts";

/** Each event has its own long texts, which go with its result to every socket that shares it. */
export type EventResult = ExecutionResult & { longTexts?: LongTexts };

/** By the event's row, which subscribers at one cursor get as one object, and then by the request. */
const resultsUnderWay = new WeakMap<object, Map<string, Promise<EventResult>>>();

/**
 * graphql-js's `subscribe`, but subscribers with the same key and request, who reach an event together, share
 * one execution of it. A wall of screens on one run then costs little more than their socket writes.
 */
export async function subscribeSharingResults(
  args: ExecutionArgs,
): Promise<AsyncIterableIterator<ExecutionResult> | ExecutionResult> {
  const stream = await createSourceEventStream(args);
  if (!(Symbol.asyncIterator in stream)) return stream;
  const events = (stream as AsyncIterable<object>)[Symbol.asyncIterator]();
  const { document, operationName, variableValues, contextValue } = args;
  const request = createHash("sha256")
    .update(
      JSON.stringify([
        (contextValue as Context).actor,
        document.loc?.source.body,
        operationName,
        variableValues,
      ]),
    )
    .digest("base64");

  const results: AsyncIterableIterator<ExecutionResult> = {
    async next() {
      const next = await events.next();
      return next.done ? next : { done: false, value: await resultOf(next.value, request, args) };
    },
    async return() {
      await events.return?.();
      return { done: true, value: undefined };
    },
    [Symbol.asyncIterator]: () => results,
  };
  return results;
}

async function executeEvent(event: object, args: ExecutionArgs): Promise<EventResult> {
  const longTexts = new LongTexts();
  const context = { ...(args.contextValue as Context), longTexts };
  const contextValue: Context = { ...context, offload: createOffload(context) };
  return { ...(await execute({ ...args, contextValue, rootValue: event })), longTexts };
}

async function resultOf(event: object, request: string, args: ExecutionArgs): Promise<EventResult> {
  const results = resultsUnderWay.get(event) ?? new Map<string, Promise<EventResult>>();
  resultsUnderWay.set(event, results);

  const underWay = results.get(request);
  if (underWay) {
    const result = await underWay;
    // An error may be the other subscriber's own, such as that it has left.
    return result.errors ? executeEvent(event, args) : result;
  }
  // Forgotten at once: a slow subscriber holds a page of rows, and must not hold their results through them.
  const result = executeEvent(event, args).finally(() => setImmediate(() => results.delete(request)));
  results.set(request, result);
  return result;
}
