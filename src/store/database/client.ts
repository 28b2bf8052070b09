import { setFlagsFromString } from "node:v8";
import { PrismaPg } from "@prisma/adapter-pg";
import { type Prisma, PrismaClient } from "../generated/client.ts";
import { type ConnectionOptions, createPool } from "./pool.ts";
import { schemaOf } from "./url.ts";

// Prisma compiles queries in WebAssembly, which Node 20 optimises after a few of them. That takes over a second and
// 80 MB in each process, and makes them no faster. With this budget, only code that stays hot is optimised.
setFlagsFromString("--wasm-tiering-budget=100000000");

export type Database = PrismaClient;
export type Transaction = Prisma.TransactionClient;

export interface DatabaseOptions extends ConnectionOptions {
  /** Called with the text of each SQL statement, after it has run. */
  onStatement?: (sql: string) => void;
}

/** Connects on first use. `$disconnect()` closes it for good. */
export function createDatabase(url: string, { onStatement, ...connection }: DatabaseOptions = {}): Database {
  const pool = createPool(url, connection);
  const client = new PrismaClient({
    adapter: new PrismaPg(pool, { disposeExternalPool: true, schema: schemaOf(url) }),
    log: onStatement ? [{ emit: "event", level: "query" }] : [],
    transactionOptions: { maxWait: 30_000, timeout: 120_000 },
  });
  if (onStatement) client.$on("query", ({ query }) => onStatement(query));
  return client;
}
