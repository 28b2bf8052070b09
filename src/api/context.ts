import type { Database, Notifications } from "../store/database/index.ts";
import type { Role } from "../store/generated/client.ts";
import { Loads } from "./loaders/loads.ts";

export interface Actor {
  name: string;
  role: Role;
}

export interface ContextOptions {
  database: Database;
  notifications: Notifications;
  actor: Actor;
  /** Aborted when the caller has gone. */
  signal: AbortSignal;
  limits: { maxQueuedRuns: number };
}

export interface Context extends ContextOptions {
  loads: Loads;
}

/** One for each operation: it remembers what the operation has read. */
export function createContext(options: ContextOptions): Context {
  return { ...options, loads: new Loads(options.database) };
}
