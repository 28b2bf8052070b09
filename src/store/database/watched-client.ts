import type { Socket } from "node:net";
import pg from "pg";
import { type Outage, outageOf, UnavailableError } from "./unavailable.ts";

// A firewall that drops a connection tells neither end, and TCP takes a quarter of an hour to give up. PostgreSQL
// answers every statement by its deadline, if only with an error, so a longer silence means a dead connection.
// pg's own query_timeout would not do: it leaves the dead connection in use.

/** Silence is counted in ticks and not by the clock, so that a pause of this process does not pass for one. */
const TICK_MS = 1000;
const PATIENCE_TICKS = { connecting: 10, closing: 2, pastDeadline: 1, inHurry: 4 };
/** Connections that have been quiet this long when one is found dead are taken to have died with it. */
const SUSPECT_TICKS = 6;
const PING_TICKS = 2;

/** The connections of one process, which share their fate. */
export class ConnectionWatch {
  readonly clients = new Set<WatchedClient>();
  /** Hears of each connection found dead, and of each write that the database had no room or right for. */
  onOutage?: (outage: Outage) => void;
  onSilence?: () => void;
  inHurry = false;
  private readonly givingUp = new AbortController();
  readonly givenUp: AbortSignal = this.givingUp.signal;

  /** For a shutdown: from now on, a short silence ends every connection and allows no new one. */
  hurry(): void {
    this.inHurry = true;
  }

  foundDead(): void {
    if (this.inHurry) this.givingUp.abort();
    for (const client of this.clients) if (this.inHurry || client.quietTicks >= SUSPECT_TICKS) client.drop();
    this.onSilence?.();
    this.onOutage?.("unreachable");
  }
}

export interface WatchedConfig extends pg.ClientConfig {
  /** The session's statement_timeout. Without one, a statement may be silent for ever. */
  deadlineSeconds?: number;
  watch?: ConnectionWatch;
}

/** A connection that ends when it goes silent, or when its session turns out to be read-only. */
export class WatchedClient extends pg.Client {
  /** Since the server last sent anything. */
  quietTicks = 0;
  /** pg's: false while a statement is under way. */
  declare private readonly readyForQuery?: boolean;
  private waitedTicks = 0;
  private bytesHeard = 0;
  private phase: "connecting" | "open" | "closing" = "connecting";
  private pinging = false;
  private readonly deadlineSeconds: number;
  private readonly watch: ConnectionWatch;

  constructor({ deadlineSeconds = Infinity, watch = new ConnectionWatch(), ...config }: WatchedConfig = {}) {
    super(config);
    this.deadlineSeconds = deadlineSeconds;
    this.watch = watch;
    // An "error" event with no listener ends the process. The query that meets the broken connection reports it.
    this.on("error", () => {});
    this.once("connect", () => this.onOpen());

    const ticking = setInterval(() => this.tick(), TICK_MS).unref();
    watch.clients.add(this);
    this.connection.once("end", () => {
      clearInterval(ticking);
      watch.clients.delete(this);
    });
    if (watch.givenUp.aborted) setImmediate(() => this.drop());
  }

  /** For a connection that only listens, and would never learn that it is dead. */
  keepPinging(): void {
    this.pinging = true;
  }

  drop(): void {
    this.connection.stream.destroy(
      new UnavailableError("Connection terminated: the database has gone silent."),
    );
  }

  override end(): Promise<void>;
  override end(callback: (error: Error) => void): void;
  override end(callback?: (error: Error) => void): Promise<void> | void {
    this.phase = "closing";
    return callback ? super.end(callback) : super.end();
  }

  private onOpen(): void {
    this.phase = "open";
    let readOnly = false;
    this.connection.on("errorMessage", (error: pg.DatabaseError) => {
      const outage = outageOf(error);
      if (outage === "full" || outage === "read_only") this.watch.onOutage?.(outage);
      readOnly ||= outage === "read_only";
    });
    // A session keeps the defaults and the server that it began with. Only a new one finds the outage over.
    this.connection.on("readyForQuery", ({ status }: { status: string }) => {
      if (readOnly && status === "I") void this.end();
    });
  }

  private tick(): void {
    const { bytesRead } = this.connection.stream as Socket;
    const heard = bytesRead !== this.bytesHeard;
    const waiting = this.phase !== "open" || !this.readyForQuery;
    this.bytesHeard = bytesRead;
    this.quietTicks = heard ? 0 : this.quietTicks + 1;
    this.waitedTicks = heard || !waiting ? 0 : this.waitedTicks + 1;

    if (this.waitedTicks > this.patienceTicks()) {
      this.drop();
      if (this.phase !== "closing") this.watch.foundDead();
    } else if (this.pinging && !waiting && this.quietTicks >= PING_TICKS) {
      // Unlike a SELECT, this leaves pg_stat_activity showing what the connection is for.
      this.query("LISTEN cascata_ping").catch(() => {});
    }
  }

  private patienceTicks(): number {
    if (this.watch.inHurry) return PATIENCE_TICKS.inHurry;
    if (this.phase !== "open") return PATIENCE_TICKS[this.phase];
    return (this.deadlineSeconds * 1000) / TICK_MS + PATIENCE_TICKS.pastDeadline;
  }
}
