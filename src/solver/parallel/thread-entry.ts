import { parentPort, workerData } from "node:worker_threads";
import { Assistant } from "./assistant.ts";
import type { Reply, Request } from "./assistant-thread.ts";

const assistant = new Assistant(workerData.source);
const reply = (message: Reply): void => parentPort!.postMessage(message);

parentPort!.on("message", async (request: Request) => {
  try {
    reply({
      result: request.kind === "price" ? assistant.price(request.task) : await assistant.search(request.task),
    });
  } catch (error) {
    reply({ failure: error instanceof Error ? error.message : String(error) });
  }
});
reply({ ready: true });
