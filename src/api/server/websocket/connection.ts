import type { IncomingMessage } from "node:http";
import { CloseCode, type Server } from "graphql-ws";
import type { WebSocket } from "ws";
import type { LongTexts } from "../../../jobs/task-pool/long-texts.ts";
import type { Actor } from "../../context.ts";
import { asRefusal, Refusal, type RefusalCode } from "../refusal.ts";
import { parseRequestJson } from "../request-json.ts";
import { reportError, type Services } from "../services.ts";

/** What a client may send before it has shown a key. */
const MAX_ANONYMOUS_BYTES = 64 * 1024;
/** Past this much unsent output or unparsed input, the server stops reading the client's requests. */
const PAUSE_ABOVE_BYTES = 2 ** 20;
const CLOSE_GRACE_MS = 1000;

const TRY_AGAIN_LATER = 1013;
const closeCodes: Partial<Record<RefusalCode, number>> = {
  UNAUTHENTICATED: CloseCode.Forbidden,
  BODY_TOO_LARGE: 1009,
  RATE_LIMITED: TRY_AGAIN_LATER,
  UNAVAILABLE: TRY_AGAIN_LATER,
  INTERNAL: CloseCode.InternalServerError,
};

/** One client's socket, and the operations open on it. */
export class Connection {
  actor?: Actor;
  private readonly operations = new Map<string, AbortController>();
  /** Of the result that each operation is about to send. */
  private readonly longTexts = new Map<string, LongTexts>();
  private parsing: Promise<unknown> = Promise.resolve();
  private unparsedBytes = 0;
  private heardSincePing = true;
  private closing = false;

  constructor(
    private readonly services: Services,
    private readonly socket: WebSocket,
    readonly request: IncomingMessage,
  ) {}

  serve(protocol: Server<Connection>): void {
    const { socket, services } = this;
    const closed = protocol.opened(
      {
        protocol: socket.protocol,
        send: (data) => this.send(data),
        close: (code, reason) => this.close(code, reason),
        onMessage: (handle) => socket.on("message", (data: Buffer) => void this.receive(data, handle)),
      },
      this,
    );
    this.request.socket.on("data", () => {
      this.heardSincePing = true;
      if (!this.actor && this.request.socket.bytesRead > MAX_ANONYMOUS_BYTES) socket.terminate();
    });
    // ws has closed the socket already, with the code that fits (1009 for an oversized message).
    socket.on("error", (err) => services.log.debug({ err }, "socket failed"));
    services.metrics.sockets.inc();
    socket.once("close", (code, reason) => {
      services.metrics.sockets.dec();
      closed(code, String(reason)).catch((err: unknown) =>
        services.log.error({ err }, "closing a socket failed"),
      );
      this.endOperations();
    });
  }

  /** Returns the signal that ends with the operation. */
  beginOperation(id: string): AbortSignal {
    const { maxSubscriptions } = this.services.settings;
    this.endOperation(id);
    if (this.operations.size >= maxSubscriptions) {
      throw new Refusal(
        "TOO_MANY_SUBSCRIPTIONS",
        `A connection can have ${maxSubscriptions} operations open at once.`,
      );
    }
    const operation = new AbortController();
    this.operations.set(id, operation);
    return operation.signal;
  }

  endOperation(id: string): void {
    this.operations.get(id)?.abort();
    this.operations.delete(id);
    this.longTexts.delete(id);
  }

  countSubscriber(operation: AbortSignal): void {
    if (operation.aborted) return;
    const { subscribers } = this.services.metrics;
    subscribers.inc();
    operation.addEventListener("abort", () => subscribers.dec());
  }

  holdLongTexts(id: string, longTexts: LongTexts | undefined): void {
    if (longTexts?.byteCount) this.longTexts.set(id, longTexts);
  }

  /** Drops a client that has sent nothing, not even a pong, since the last call. */
  checkAlive(): void {
    if (!this.heardSincePing) return this.socket.terminate();
    this.heardSincePing = false;
    this.socket.ping();
  }

  refuse(refusal: Refusal): void {
    reportError(this.services, refusal);
    // A close frame has room for 123 bytes.
    this.close(
      closeCodes[refusal.code] ?? CloseCode.BadRequest,
      `${refusal.code}: ${refusal.message}`.slice(0, 120),
    );
  }

  /** Nothing is sent or run from here on, whether or not the client answers the close frame. */
  close(code: number | undefined, reason: string | undefined): void {
    if (this.closing) return;
    this.closing = true;
    this.socket.close(code, Buffer.byteLength(reason ?? "") <= 123 ? reason : undefined);
    this.endOperations();
    setTimeout(() => this.socket.terminate(), CLOSE_GRACE_MS).unref();
  }

  private endOperations(): void {
    for (const id of this.operations.keys()) this.endOperation(id);
  }

  private async receive(data: Buffer, handle: (message: string) => Promise<void>): Promise<void> {
    if (this.closing) return;
    try {
      const message = await this.parseInTurn(data);
      // graphql-ws takes a parsed message too. A string it would parse again, past the limits.
      if (typeof message === "string") throw new Refusal("BAD_REQUEST", "A message must be a JSON object.");
      if (!this.closing && this.socket.readyState === this.socket.OPEN) await handle(message as string);
    } catch (error) {
      this.refuse(asRefusal(error, this.services.log));
    }
  }

  /** A long message takes many turns, and the short ones behind it must not overtake it. */
  private parseInTurn(data: Buffer): Promise<unknown> {
    this.unparsedBytes += data.length;
    this.regulateReading();
    const parsed = this.parsing.then(() => parseRequestJson(data));
    const release = (): void => {
      this.unparsedBytes -= data.length;
      this.regulateReading();
    };
    this.parsing = parsed.then(release, release);
    return parsed;
  }

  private regulateReading(): void {
    const { socket } = this;
    if (Math.max(socket.bufferedAmount, this.unparsedBytes) > PAUSE_ABOVE_BYTES) socket.pause();
    else if (socket.isPaused) socket.resume();
  }

  /** Resolves once the kernel has the data. Only then is the next event read, so a slow client builds no backlog. */
  private send(data: string): Promise<void> {
    const { socket } = this;
    const fragments = this.spliceLongTexts(data) ?? [data];
    return new Promise((resolve) => {
      for (const fragment of fragments.slice(0, -1)) socket.send(fragment, { binary: false, fin: false });
      socket.send(fragments[fragments.length - 1], { binary: false }, () => {
        this.regulateReading();
        resolve();
      });
      this.regulateReading();
    });
  }

  private spliceLongTexts(data: string): Uint8Array[] | undefined {
    for (const [id, longTexts] of this.longTexts) {
      const fragments = longTexts.spliceInto(data);
      if (!fragments) continue;
      this.longTexts.delete(id);
      return fragments;
    }
  }
}
