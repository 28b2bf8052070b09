import { setTimeout as sleep } from "node:timers/promises";
import DataLoader from "dataloader";
import { type Database, isUnavailable } from "../../store/database/index.ts";
import { notFound } from "../../store/errors.ts";
import { withCode } from "../errors.ts";

const RETRY_MS = 500;

/**
 * Reads many keys with a number of statements that does not depend on how many. Values are never changed. An error
 * in the place of a value fails only those who asked for that key.
 */
export type Loader<K, V> = (database: Database, keys: K[]) => Promise<(V | Error)[]>;

type AnyLoader = Loader<never, unknown>;

const batchersByDatabase = new WeakMap<Database, Map<AnyLoader, DataLoader<string, unknown>>>();

/**
 * Batches are shared by all operations of the process, so that 500 subscribers who want the same event read it
 * once. They cache nothing: a batch starts after its last key was asked for, so no caller sees an old value.
 */
function sharedBatcher(database: Database, loader: AnyLoader): DataLoader<string, unknown> {
  const batchers = batchersByDatabase.get(database) ?? new Map<AnyLoader, DataLoader<string, unknown>>();
  batchersByDatabase.set(database, batchers);
  const batcher =
    batchers.get(loader) ??
    new DataLoader<string, unknown>(
      async (keys) => {
        const distinct = [...new Set(keys)];
        const values = await loader(
          database,
          distinct.map((key) => JSON.parse(key) as never),
        );
        const byKey = new Map(distinct.map((key, i) => [key, values[i]]));
        return keys.map((key) => byKey.get(key));
      },
      { cache: false, batchScheduleFn: (dispatch) => setImmediate(dispatch) },
    );
  batchers.set(loader, batcher);
  return batcher;
}

/** The reads of one operation. Keys are plain JSON values. */
export class Loads {
  private readonly seen = new Map<AnyLoader, Map<string, Promise<unknown>>>();
  private waitUntil?: AbortSignal;

  constructor(private readonly database: Database) {}

  get<K, V>(loader: Loader<K, V>, key: K): Promise<V> {
    const values = this.seen.get(loader) ?? new Map<string, Promise<unknown>>();
    this.seen.set(loader, values);
    const text = JSON.stringify(key);
    const value = values.get(text) ?? this.read(loader, text);
    values.set(text, value);
    return value as Promise<V>;
  }

  /** Follows a reference that may be null. */
  async find<V>(
    loader: Loader<string, V | undefined>,
    id: string | null | undefined,
  ): Promise<V | undefined> {
    return id == null ? undefined : this.get(loader, id);
  }

  async require<V>(loader: Loader<string, V | undefined>, id: string, kind: string): Promise<V> {
    return (await this.get(loader, id)) ?? notFound(kind, id);
  }

  /** After a write, and between the events of a subscription. */
  forget(): void {
    this.seen.clear();
  }

  /** From now on a read waits for a database that is down, until the signal aborts. */
  outlastOutages(signal: AbortSignal): void {
    this.waitUntil = signal;
  }

  private async read(loader: AnyLoader, key: string): Promise<unknown> {
    for (;;) {
      try {
        return await sharedBatcher(this.database, loader).load(key);
      } catch (error) {
        if (!this.waitUntil || !isUnavailable(error)) throw withCode(error);
        await sleep(RETRY_MS, undefined, { signal: this.waitUntil });
      }
    }
  }
}
