import type { Context } from "../context.ts";

/** Rows read at a time, which is all that a subscriber holds however slow it is. */
export const FEED_PAGE_SIZE = 100;

export interface Feed<Row> {
  channel: string;
  /** Whether a notification with this payload may bring rows. */
  concerns(payload: string): boolean;
  /** At most FEED_PAGE_SIZE rows that follow a row, or the first ones; "ended" if none can ever follow. */
  read(previous: Row | undefined): Promise<Row[] | "ended">;
  isLast(row: Row): boolean;
}

/**
 * Replays a table from a cursor and then follows it. A notification only says "read again", so replay, live
 * delivery and recovery from a lost connection are one path.
 */
export function follow<Row>(
  { notifications, loads, signal }: Context,
  feed: Feed<Row>,
): AsyncIterableIterator<Row> {
  const closing = new AbortController();
  let mayHaveRows = true;
  let wake = (): void => {};

  const unsubscribe = notifications.subscribe(feed.channel, (payload) => {
    if (payload !== undefined && !feed.concerns(payload)) return;
    mayHaveRows = true;
    wake();
  });

  function close(): void {
    closing.abort();
    signal.removeEventListener("abort", close);
    unsubscribe();
    wake();
  }

  async function* rows(): AsyncGenerator<Row> {
    let previous: Row | undefined;
    try {
      while (!closing.signal.aborted) {
        if (!mayHaveRows) {
          await new Promise<void>((resolve) => (wake = resolve));
          continue;
        }
        // Cleared before the read, so that a commit during it causes another.
        mayHaveRows = false;
        loads.forget();
        const page = await feed.read(previous);
        if (page === "ended") return;
        if (page.length === FEED_PAGE_SIZE) mayHaveRows = true;
        for (previous of page) {
          if (closing.signal.aborted) return;
          loads.forget();
          yield previous;
          if (feed.isLast(previous)) return;
        }
      }
    } catch (error) {
      if (!closing.signal.aborted) throw error;
    } finally {
      close();
    }
  }

  loads.outlastOutages(closing.signal);
  signal.addEventListener("abort", close);
  if (signal.aborted) close();
  const generator = rows();
  return {
    next: () => generator.next(),
    // A generator's own return() would wait behind a pending next(), and so for an event that may never come.
    return: () => {
      close();
      return generator.return(undefined);
    },
    [Symbol.asyncIterator](): AsyncIterableIterator<Row> {
      return this;
    },
  };
}
