import {
  type DocumentNode,
  type ExecutionArgs,
  getOperationAST,
  type GraphQLError,
  type GraphQLSchema,
  type OperationDefinitionNode,
  validate,
} from "graphql";
import { type Context, makeServer, type Server, type SubscribePayload } from "graphql-ws";
import { LongTexts } from "../../../jobs/task-pool/long-texts.ts";
import { type Context as ApiContext, createContext } from "../../context.ts";
import { bearerKey } from "../gate.ts";
import { assertAffordable } from "../limits/cost.ts";
import { parseWithinLimits } from "../limits/document.ts";
import { asRefusal, Refusal } from "../refusal.ts";
import { logRefusedOperation } from "../refused-mutations.ts";
import { uploadsOf } from "../request-json.ts";
import { reportError, type Services } from "../services.ts";
import type { Connection } from "./connection.ts";
import { type EventResult, subscribeSharingResults } from "./shared-results.ts";

type Params = Record<string, unknown> | undefined;
type SocketContext = Context<Params, Connection>;

/** Browsers cannot set a header on a WebSocket, so the key may also come with the first message. */
function keyOf({ connectionParams, extra }: SocketContext): string | undefined {
  return bearerKey(
    connectionParams?.authorization ?? connectionParams?.Authorization ?? extra.request.headers.authorization,
  );
}

/** The graphql-ws protocol, under the same access rules and limits as HTTP. */
export function createProtocol(services: Services, schema: GraphQLSchema): Server<Connection> {
  const { database, notifications, tasks, gate, settings, log } = services;

  function problemsOf(
    document: DocumentNode,
    operation: OperationDefinitionNode | null | undefined,
    variables: SubscribePayload["variables"],
  ): readonly GraphQLError[] {
    const problems = validate(schema, document);
    for (const problem of problems) problem.extensions.code = "GRAPHQL_VALIDATION_FAILED";
    if (problems.length > 0) return problems;
    if (!operation)
      return [new Refusal("BAD_REQUEST", "operationName must name one of the query's operations.")];
    try {
      assertAffordable(schema, document, operation, variables, settings.maxQueryCost);
      return [];
    } catch (error) {
      return [asRefusal(error, log)];
    }
  }

  async function prepare(
    context: SocketContext,
    id: string,
    payload: SubscribePayload,
  ): Promise<ExecutionArgs | readonly GraphQLError[]> {
    const { operationName, variables } = payload;
    const signal = context.extra.beginOperation(id);
    const actor = await gate.admit(keyOf(context), context.extra.request);
    const document = parseWithinLimits(payload.query);
    const operation = getOperationAST(document, operationName);
    const problems = problemsOf(document, operation, variables);
    if (operation?.operation === "mutation") logRefusedOperation(log, actor, problems);
    if (problems.length > 0) return problems;

    const patient = operation?.operation === "subscription";
    if (patient) context.extra.countSubscriber(signal);
    const contextValue = createContext({
      database,
      notifications,
      tasks,
      actor,
      signal,
      patient,
      longTexts: new LongTexts(),
      uploads: uploadsOf(variables),
      limits: settings,
    });
    return { schema, document, operationName, variableValues: variables, contextValue };
  }

  return makeServer<Params, Connection>({
    connectionInitWaitTimeout: 10_000,
    subscribe: subscribeSharingResults,
    async onConnect(context) {
      context.extra.actor = await gate.admit(keyOf(context), context.extra.request);
    },
    onSubscribe: (context, id, payload) =>
      prepare(context, id, payload).catch((error: unknown) => [asRefusal(error, log)]),
    onNext({ extra }, id, _payload, { contextValue }, result) {
      extra.holdLongTexts(id, (result as EventResult).longTexts ?? (contextValue as ApiContext).longTexts);
      const { data, errors } = result;
      return { data, errors: errors?.map((error) => reportError(services, error)) };
    },
    onError({ extra }, id, _payload, errors) {
      extra.endOperation(id);
      // graphql-ws wraps what a subscription's iterator throws, which would make it pass for a fault of the request.
      return errors.map((error) =>
        reportError(services, error.extensions.code ? error : (error.originalError ?? error)),
      );
    },
    onComplete: ({ extra }, id) => extra.endOperation(id),
  });
}
