import cors from "cors";
import express, { type ErrorRequestHandler, type Express, type Router } from "express";
import helmet from "helmet";
import { healthRoutes, metricsRoute } from "./probes.ts";
import { asRefusal, Refusal } from "./refusal.ts";
import { reportError, type Services } from "./services.ts";

const securityHeaders = helmet({
  contentSecurityPolicy: {
    useDefaults: false,
    directives: {
      defaultSrc: ["'none'"],
      scriptSrc: ["'self'"],
      // GraphiQL's editor writes style elements. With no foreign source allowed, a style can leak nothing.
      styleSrc: ["'self'", "'unsafe-inline'"],
      imgSrc: ["'self'", "data:", "blob:"],
      fontSrc: ["'self'", "data:"],
      connectSrc: ["'self'"],
      workerSrc: ["'self'", "blob:"],
      baseUri: ["'none'"],
      formAction: ["'self'"],
      frameAncestors: ["'none'"],
    },
  },
  // TLS ends at a proxy, whose owner decides this.
  strictTransportSecurity: false,
});

/** The probes and metrics that every process has, then `routes`. */
export function createHttpApp(services: Services, routes: Router[]): Express {
  const { gate, settings } = services;
  return express()
    .set("etag", false)
    .use(securityHeaders)
    .use(async (request, _response, next) => {
      await gate.checkSite(request);
      next();
    })
    .use(
      cors({
        origin: settings.corsOrigins,
        methods: ["GET", "POST"],
        exposedHeaders: ["Retry-After"],
        maxAge: 600,
      }),
    )
    .use([healthRoutes(services), metricsRoute(services), ...routes])
    .use(() => {
      throw new Refusal("NOT_FOUND", "There is nothing at this path.");
    })
    .use(answerError(services));
}

/** Express and its body parser mark the errors that are the client's fault with a status. */
function clientFault(error: unknown, maxBodyMb: number): Refusal | undefined {
  const { status, message } = error as { status?: number; message: string };
  if (error instanceof Refusal || status === undefined || status >= 500) return undefined;
  if (status === 413) return new Refusal("BODY_TOO_LARGE", `The request is larger than ${maxBodyMb} MB.`);
  return new Refusal("BAD_REQUEST", `The request cannot be read: ${message}`);
}

function answerError(services: Services): ErrorRequestHandler {
  return (error: unknown, request, response, next) => {
    if (response.headersSent) return next(error);
    const refusal = clientFault(error, services.settings.maxBodyMb) ?? asRefusal(error, services.log);
    const { retryAfterSeconds } = refusal.extensions;
    if (retryAfterSeconds) response.set("Retry-After", String(retryAfterSeconds));
    if (refusal.code === "UNAUTHENTICATED") response.set("WWW-Authenticate", "Bearer");
    if (refusal.code === "UNAUTHENTICATED" || refusal.code === "FORBIDDEN") {
      services.log.warn({ code: refusal.code, address: request.socket.remoteAddress }, "request refused");
    }
    response.status(refusal.status).json({ errors: [reportError(services, refusal)] });
  };
}
