import { Router } from "express";
import { bearerKey } from "./gate.ts";
import type { Services } from "./services.ts";

/** They tell nothing about the data, so they need no key. */
export function healthRoutes({ health, stopping }: Services): Router {
  return Router()
    .get("/healthz", (_request, response) => void response.json({ status: "ok" }))
    .get("/readyz", async (_request, response) => {
      const reason = stopping.aborted ? "The process is shutting down." : await health.obstacle();
      response.status(reason ? 503 : 200).json({ status: reason ? "unavailable" : "ok", reason });
    });
}

export function metricsRoute({ gate, metrics }: Services): Router {
  return Router().get("/metrics", async (request, response) => {
    await gate.admit(bearerKey(request.headers.authorization), request);
    response.type(metrics.registry.contentType).send(await metrics.text());
  });
}
