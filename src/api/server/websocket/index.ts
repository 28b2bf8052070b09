import { type IncomingMessage, type Server, STATUS_CODES } from "node:http";
import type { Duplex } from "node:stream";
import type { GraphQLSchema } from "graphql";
import { handleProtocols } from "graphql-ws";
import { WebSocketServer } from "ws";
import { repeat } from "../../../jobs/repeat.ts";
import { KEYS_CHANNEL } from "../../../store/keys/index.ts";
import { asRefusal, Refusal } from "../refusal.ts";
import { reportError, type Services } from "../services.ts";
import { Connection } from "./connection.ts";
import { createProtocol } from "./operations.ts";

const PING_MS = 30_000;
/** Catches a socket that was admitted just as its key was revoked. */
const KEY_RECHECK_MS = 2000;
const GOING_AWAY = 1001;

/** graphql-ws at /graphql. Returns the function that closes every socket. */
export function graphqlOverWebSocket(
  services: Services,
  schema: GraphQLSchema,
  server: Server,
): () => Promise<void> {
  const { gate, log, notifications, settings, stopping } = services;
  const protocol = createProtocol(services, schema);
  const sockets = new WebSocketServer({
    noServer: true,
    handleProtocols,
    maxPayload: Math.floor(settings.maxBodyMb * 2 ** 20),
  });
  const connections = new Set<Connection>();

  async function upgrade(request: IncomingMessage, stream: Duplex, head: Buffer): Promise<void> {
    await gate.checkSite(request);
    await gate.checkForwarded(request);
    if (!/^\/graphql\/?(\?|$)/.test(request.url ?? ""))
      throw new Refusal("NOT_FOUND", "WebSockets connect to /graphql.");
    if (stopping.aborted) throw new Refusal("UNAVAILABLE", "The server is shutting down.");
    sockets.handleUpgrade(request, stream, head, (socket) => {
      const connection = new Connection(services, socket, request);
      connections.add(connection);
      socket.once("close", () => connections.delete(connection));
      connection.serve(protocol);
    });
  }

  server.on("upgrade", (request, stream, head) => {
    stream.on("error", () => stream.destroy());
    upgrade(request, stream, head).catch((error: unknown) =>
      refuseUpgrade(services, stream, asRefusal(error, log)),
    );
  });

  async function closeRevoked(): Promise<void> {
    // Only those admitted before the keys are read: a later one may hold a key that is newer than the list.
    const admitted = [...connections].filter(({ actor }) => actor);
    if (admitted.length === 0) return;
    const names = await gate.admittedNames();
    const refusal = new Refusal("UNAUTHENTICATED", "The API key was revoked, or the server now needs one.");
    for (const connection of admitted) if (!names.has(connection.actor!.name)) connection.refuse(refusal);
  }
  const onCheckFailed = (err: unknown): void => log.debug({ err }, "checking the sockets' keys failed");
  const unsubscribe = notifications.subscribe(KEYS_CHANNEL, () => void closeRevoked().catch(onCheckFailed));
  const stopRechecking = repeat(KEY_RECHECK_MS, closeRevoked, onCheckFailed);
  const pinging = setInterval(() => connections.forEach((connection) => connection.checkAlive()), PING_MS);

  return async () => {
    unsubscribe();
    clearInterval(pinging);
    for (const connection of connections) connection.close(GOING_AWAY, "The server is shutting down.");
    await stopRechecking();
  };
}

function refuseUpgrade(services: Services, stream: Duplex, refusal: Refusal): void {
  const body = JSON.stringify({ errors: [reportError(services, refusal)] });
  const head = [
    `HTTP/1.1 ${refusal.status} ${STATUS_CODES[refusal.status]}`,
    "Connection: close",
    "Content-Type: application/json",
    `Content-Length: ${Buffer.byteLength(body)}`,
  ];
  stream.end(`${head.join("\r\n")}\r\n\r\n${body}`, () => stream.destroy());
}
