import type { Database, Notifications } from "../store/database/index.ts";
import type { Role } from "../store/generated/client.ts";
import { Loads } from "./loaders/loads.ts";
import { createOffload, type Offload, type OffloadOptions } from "./offload.ts";

export interface Actor {
  name: string;
  role: Role;
}

export interface ContextOptions extends OffloadOptions {
  database: Database;
  notifications: Notifications;
  actor: Actor;
  limits: { maxQueuedRuns: number };
}

export interface Context extends ContextOptions {
  loads: Loads;
  offload: Offload;
}

/** One for each operation: it remembers what the operation has read. */
export function createContext(options: ContextOptions): Context {
  return { ...options, loads: new Loads(options.database), offload: createOffload(options) };
}
