import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type pg from "pg";
import { connect } from "../pool.ts";
import { Cluster } from "./cluster.ts";

/** Held in the database itself, so that it is free the moment its holder dies, however it dies. */
const OWNER_LOCK = 72707370;

export class DataFolderInUseError extends Error {
  constructor(
    dataDir: string,
    readonly url: string,
  ) {
    super(
      `The data folder ${resolve(dataDir)} is in use by another Cascata process. Stop that one, choose ` +
        "another --data-dir, or let both share a PostgreSQL through DATABASE_URL.",
    );
  }
}

export interface EmbeddedDatabase {
  url: string;
  stop(): Promise<void>;
}

/**
 * Takes a data folder for this process and keeps its PostgreSQL running until `stop`.
 * `onRestart` hears of each restart, with the error if it failed and is going to be tried again.
 */
export async function startEmbeddedDatabase(
  dataDir: string,
  onRestart: (error?: unknown) => void = () => {},
): Promise<EmbeddedDatabase> {
  const cluster = new Cluster(dataDir);
  const url = await cluster.start();
  let ownership = await own(dataDir, url);
  let stopping = false;

  async function keepRunning(): Promise<void> {
    for (await ownership.lost; !stopping; await ownership.lost) {
      try {
        // Open pools know only this URL, so the port must stay.
        ownership = await own(dataDir, await cluster.start(Number(new URL(url).port)));
        if (stopping) await ownership.client.end();
        onRestart();
      } catch (error) {
        onRestart(error);
        await sleep(1000);
      }
    }
  }
  const supervision = keepRunning();

  return {
    url,
    async stop() {
      stopping = true;
      // Stopping before the lock is given up keeps a successor from adopting a database about to go down.
      await cluster.stop().finally(() => ownership.client.end());
      await supervision;
      await cluster.stop();
    },
  };
}

async function own(dataDir: string, url: string): Promise<{ client: pg.Client; lost: Promise<unknown> }> {
  const client = await connect(url);
  const lost = new Promise((resolve) => client.once("end", resolve));
  try {
    // The wait covers the moment that PostgreSQL needs to notice a killed holder.
    await client.query(`SET lock_timeout = '500ms'; SELECT pg_advisory_lock(${OWNER_LOCK})`);
    return { client, lost };
  } catch (error) {
    await client.end();
    throw (error as pg.DatabaseError).code === "55P03" ? new DataFolderInUseError(dataDir, url) : error;
  }
}
