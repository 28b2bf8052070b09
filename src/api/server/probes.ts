import { setTimeout as sleep } from "node:timers/promises";
import { Router } from "express";
import { bearerKey } from "./gate.ts";
import type { Services } from "./services.ts";

const READY_TIMEOUT_MS = 2000;

async function obstacle({ database, notifications, stopping }: Services): Promise<string | undefined> {
  if (stopping.aborted) return "The process is shutting down.";
  const answered = database.$queryRaw`SELECT 1`.then(
    () => true,
    () => false,
  );
  const reachable = await Promise.race([answered, sleep(READY_TIMEOUT_MS, false, { ref: false })]);
  if (!reachable) return "The database does not answer.";
  return notifications.connected ? undefined : "The connection for notifications is down.";
}

/** They tell nothing about the data, so they need no key. */
export function healthRoutes(services: Services): Router {
  return Router()
    .get("/healthz", (_request, response) => void response.json({ status: "ok" }))
    .get("/readyz", async (_request, response) => {
      const reason = await obstacle(services);
      response.status(reason ? 503 : 200).json({ status: reason ? "unavailable" : "ok", reason });
    });
}

export function metricsRoute({ gate, metrics }: Services): Router {
  return Router().get("/metrics", async (request, response) => {
    await gate.admit(bearerKey(request.headers.authorization), request);
    response.type(metrics.registry.contentType).send(await metrics.text());
  });
}
