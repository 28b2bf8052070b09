import { setTimeout as sleep } from "node:timers/promises";
import type { Transaction } from "./client.ts";
import { connect, SHORT_DEADLINE_SECONDS } from "./pool.ts";
import type { ConnectionWatch, WatchedClient } from "./watched-client.ts";

/** A payload of `undefined` means that notifications may have been missed: read the state again. */
export type NotificationListener = (payload: string | undefined) => void;

export interface Notifications {
  /**
   * Returns the function that unsubscribes. The listener is called with `undefined` once its channel is
   * live and after each reconnection, so a reader that reads on every call misses nothing.
   */
  subscribe(channel: string, listener: NotificationListener): () => void;
}

/** Delivered to every process on the database when the transaction commits. */
export async function notify(tx: Transaction, channel: string, payload: string): Promise<void> {
  await tx.$executeRaw`SELECT pg_notify(${channel}, ${payload})`;
}

const RECONNECT_MS = 250;

/** All of a process's LISTENs, on one connection that reconnects until it is closed. */
export class PostgresNotifications implements Notifications {
  private readonly listeners = new Map<string, Set<NotificationListener>>();
  private readonly closing = new AbortController();
  private readonly running: Promise<void>;
  private client?: WatchedClient;
  /** The present connection's LISTENs, chained because a connection takes one query at a time. */
  private listening: Promise<unknown> = Promise.resolve();
  private readonly liveChannels = new Set<string>();

  constructor(
    private readonly url: string,
    private readonly watch?: ConnectionWatch,
  ) {
    this.running = this.stayConnected();
  }

  get connected(): boolean {
    return this.client !== undefined;
  }

  subscribe(channel: string, listener: NotificationListener): () => void {
    const listeners = this.listeners.get(channel) ?? new Set();
    this.listeners.set(channel, listeners.add(listener));
    if (!this.liveChannels.has(channel)) this.listen(channel);
    else queueMicrotask(() => listeners.has(listener) && listener(undefined));
    return () => void listeners.delete(listener);
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.client?.end();
    await this.running;
  }

  private async stayConnected(): Promise<void> {
    const { signal } = this.closing;
    const options = { deadlineSeconds: SHORT_DEADLINE_SECONDS, watch: this.watch };
    while (!signal.aborted) {
      const client = await connect(this.url, options).catch(() => undefined);
      if (client && signal.aborted) return client.end();
      if (client) await this.relayUntilLost(client);
      await sleep(RECONNECT_MS, undefined, { signal }).catch(() => {});
    }
  }

  private async relayUntilLost(client: WatchedClient): Promise<void> {
    client.on("notification", ({ channel, payload }) => this.deliver(channel, payload ?? ""));
    client.keepPinging();
    this.client = client;
    for (const channel of this.listeners.keys()) this.listen(channel);
    await new Promise((resolve) => client.once("end", resolve).once("error", resolve));
    this.client = undefined;
    await client.end();
    await this.listening;
    this.liveChannels.clear();
  }

  private listen(channel: string): void {
    const { client } = this;
    if (!client) return;
    this.listening = this.listening.then(async () => {
      if (this.liveChannels.has(channel)) return;
      try {
        await client.query(`LISTEN ${client.escapeIdentifier(channel)}`);
      } catch {
        return client.end(); // The next connection listens again.
      }
      this.liveChannels.add(channel);
      this.deliver(channel, undefined);
    });
  }

  private deliver(channel: string, payload: string | undefined): void {
    for (const listener of this.listeners.get(channel) ?? []) listener(payload);
  }
}
