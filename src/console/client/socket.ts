import { print } from "graphql";
import type { TadaDocumentNode } from "gql.tada";
import { CloseCode, createClient } from "graphql-ws";
import { authorization, noteRefusal } from "./key.ts";
import { Signal } from "./signal.ts";

const PING_MS = 5000;
const PONG_WITHIN_MS = 10_000;
const RETRY_MS = 1000;

export const connection = new Signal<"connecting" | "live" | "lost">("connecting");

let pongDeadline: ReturnType<typeof setTimeout> | undefined;

export const socket = createClient({
  url: `${location.origin.replace(/^http/, "ws")}/graphql`,
  connectionParams: authorization,
  // The client's own retry would repeat a subscription from its first cursor. `follow` retries instead.
  retryAttempts: 0,
  keepAlive: PING_MS,
  connectionAckWaitTimeout: PONG_WITHIN_MS,
  on: {
    connected: () => connection.set("live"),
    // A link that drops without a word sends no close frame; only the missing pong shows it.
    ping(received) {
      if (!received) pongDeadline = setTimeout(() => socket.terminate(), PONG_WITHIN_MS);
    },
    pong: () => clearTimeout(pongDeadline),
    error: () => connection.set("lost"),
    closed(event) {
      const { code } = event as CloseEvent;
      clearTimeout(pongDeadline);
      connection.set(code === 1000 ? "connecting" : "lost");
      if (code === CloseCode.Forbidden) noteRefusal();
    },
  },
});

interface Follower<Result, Variables> {
  /** Asked at each attempt, so that a cursor in them is the latest. */
  variables: () => Variables;
  onResult: (result: Result) => void;
  /** The server's reason for ending an attempt. A lost link shows in `connection` instead. */
  onRefusal?: (message: string) => void;
}

/** Subscribes, and again whenever the stream ends, until the returned function is called. */
export function follow<Result, Variables extends Record<string, unknown>>(
  document: TadaDocumentNode<Result, Variables>,
  { variables, onResult, onRefusal }: Follower<Result, Variables>,
): () => void {
  let endAttempt: () => void;

  function attempt(): void {
    let ended = false;
    function retry(errors?: unknown): void {
      if (ended) return;
      endAttempt();
      if (Array.isArray(errors)) onRefusal?.((errors[0] as Error).message);
      const timer = setTimeout(attempt, RETRY_MS * (1 + Math.random()));
      endAttempt = () => clearTimeout(timer);
    }
    const unsubscribe = socket.subscribe<Result>(
      { query: print(document), variables: variables() },
      {
        next({ data, errors }) {
          // To go on past a faulty result would leave a hole.
          if (errors || !data) retry(errors);
          else if (!ended) onResult(data);
        },
        error: retry,
        complete: retry,
      },
    );
    endAttempt = () => {
      ended = true;
      unsubscribe();
    };
  }

  attempt();
  return () => endAttempt();
}
