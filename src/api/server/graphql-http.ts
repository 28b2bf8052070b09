import { pipeline, Readable } from "node:stream";
import { ApolloServer, type ApolloServerPlugin } from "@apollo/server";
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from "@apollo/server/plugin/disabled";
import { expressMiddleware } from "@as-integrations/express5";
import express, { type RequestHandler, type Response, Router } from "express";
import { getOperationAST, type GraphQLSchema } from "graphql";
import type { Logger } from "pino";
import { LongTexts } from "../../jobs/task-pool/long-texts.ts";
import { type Context, createContext } from "../context.ts";
import { reportUnmatchedNames } from "../schema-parts/unmatched-names.ts";
import { bearerKey } from "./gate.ts";
import { assertAffordable } from "./limits/cost.ts";
import { parseWithinLimits } from "./limits/document.ts";
import { Refusal } from "./refusal.ts";
import { logRefusedOperation } from "./refused-mutations.ts";
import { parseRequestJson, uploadsOf } from "./request-json.ts";
import { reportError, type Services } from "./services.ts";

/** Queries and mutations at /graphql. */
export async function graphqlOverHttp(services: Services, schema: GraphQLSchema): Promise<Router> {
  const { database, notifications, tasks, settings, log } = services;
  const apollo = new ApolloServer<Context>({
    schema,
    logger: log,
    introspection: true,
    persistedQueries: false,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    formatError: (_formatted, error) => reportError(services, error),
    plugins: [
      costLimit(settings.maxQueryCost),
      refusalLog(log),
      reportUnmatchedNames,
      ApolloServerPluginCacheControlDisabled(),
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
    ],
  });
  await apollo.start();

  const execute = expressMiddleware(apollo, {
    async context({ req, res }) {
      const closed = new AbortController();
      res.once("close", () => closed.abort());
      return createContext({
        database,
        notifications,
        tasks,
        actor: res.locals.actor,
        signal: closed.signal,
        longTexts: spliceLongTexts(res),
        uploads: uploadsOf(req.body?.variables),
        limits: settings,
      });
    },
  });
  const readBody = express.raw({ type: "application/json", limit: Math.floor(settings.maxBodyMb * 2 ** 20) });
  return Router().all("/graphql", admit(services), readBody, limitDocument, execute);
}

/** Apollo hands its answer to `send` as one string, and has no hook for writing it in parts. */
function spliceLongTexts(response: Response): LongTexts {
  const longTexts = new LongTexts();
  const sendWhole = response.send.bind(response);
  response.send = (body: unknown) => {
    const pieces = typeof body === "string" && longTexts.spliceInto(body);
    if (!pieces) return sendWhole(body);
    response.set("Content-Length", String(pieces.reduce((sum, piece) => sum + piece.length, 0)));
    // It fails only if the client has left.
    pipeline(Readable.from(pieces), response, () => {});
    return response;
  };
  return longTexts;
}

/** Before the body is read, so that a stranger cannot make the server hold one. */
function admit({ gate, metrics, log }: Services): RequestHandler {
  return async (request, response, next) => {
    const stopTimer = metrics.requestSeconds.startTimer();
    const actor = await gate.admit(bearerKey(request.headers.authorization), request);
    response.once("close", () =>
      log.debug({ actor: actor.name, status: response.statusCode, seconds: stopTimer() }, "request"),
    );
    response.set("Cache-Control", "no-store").locals.actor = actor;
    next();
  };
}

/** Apollo has no hook that runs before its parser and validator and can refuse a request cleanly. */
const limitDocument: RequestHandler = async (request, _response, next) => {
  request.body = request.body?.length > 0 ? await parseRequestJson(request.body) : undefined;
  const query: unknown = request.method === "GET" ? request.query.query : request.body?.query;
  if (typeof query === "string") parseWithinLimits(query);
  next();
};

function refusalLog(log: Logger): ApolloServerPlugin<Context> {
  return {
    requestDidStart: async () => ({
      async didEncounterErrors({ document, request, contextValue, errors }) {
        if (document && getOperationAST(document, request.operationName)?.operation === "mutation")
          logRefusedOperation(log, contextValue.actor, errors);
      },
    }),
  };
}

function costLimit(maxCost: number): ApolloServerPlugin {
  return {
    requestDidStart: async () => ({
      async didResolveOperation({ schema, document, operation, request }) {
        try {
          if (operation?.operation === "subscription") {
            throw new Refusal(
              "BAD_REQUEST",
              "Subscriptions need a WebSocket: connect to /graphql with graphql-ws.",
            );
          }
          if (operation) assertAffordable(schema, document, operation, request.variables, maxCost);
        } catch (error) {
          if (error instanceof Refusal) error.extensions.http = { status: error.status };
          throw error;
        }
      },
    }),
  };
}
