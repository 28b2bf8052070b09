import { createServer, type IncomingMessage, type Server } from "node:http";
import { createSchema } from "../schema.ts";
import { consolePages } from "./console-pages.ts";
import { graphqlOverHttp } from "./graphql-http.ts";
import { createHttpApp } from "./http-app.ts";
import { limitResultSize } from "./limits/result-size.ts";
import { logRefusedMutations } from "./refused-mutations.ts";
import type { Services } from "./services.ts";
import { WebSocketOnlyUpgrade } from "./upgrade.ts";
import { graphqlOverWebSocket } from "./websocket/index.ts";

/** GraphQL on both transports and the console, on one server that is not yet listening. */
export async function createApiServer(
  services: Services,
  consoleFolder?: string,
): Promise<{ server: Server; closeSockets(): Promise<void> }> {
  const schema = createSchema();
  limitResultSize(schema, services.settings.maxResultFields);
  logRefusedMutations(schema, services.log);
  const server: Server = createServer<typeof IncomingMessage>(
    { IncomingMessage: WebSocketOnlyUpgrade },
    createHttpApp(services, [await graphqlOverHttp(services, schema), consolePages(consoleFolder)]),
  );
  // Longer than the usual 60 s of a load balancer, which must be the one to close an idle connection.
  server.keepAliveTimeout = 65_000;
  // A client that stops reading its answer would otherwise hold that memory for ever.
  server.timeout = 300_000;
  return { server, closeSockets: graphqlOverWebSocket(services, schema, server) };
}
