import type pg from "pg";
import { connectUnpinned, readingUrl, SHORT_DEADLINE_SECONDS } from "./pool.ts";
import { sslModeOf } from "./tls.ts";
import { UnavailableError } from "./unavailable.ts";
import { DEFAULT_SCHEMA, parametersOf, schemaOf, withParameters } from "./url.ts";

/** The modes that take either kind of connection, and what each tries first. */
const TLS_TRIES: Record<string, string[]> = { prefer: ["require", "disable"], allow: ["disable", "require"] };

/** A table of the first migration that no other program is likely to have. */
const TELLTALE_TABLE = "RunStatusChange";
/** How many migrations the release had that ignored `?schema=` and kept everything in "public". */
const MIGRATIONS_WHEN_SCHEMA_WAS_IGNORED = 2;

/** Asks the server what an operator's URL leaves open, TLS and the schema, and returns a URL that says both. */
export async function settleUrl(given: string): Promise<string> {
  const { url, client } = await negotiateTls(given);
  try {
    const schema = await chooseSchema(client, parametersOf(url).get("schema") ? schemaOf(url) : undefined);
    return withParameters(url, { schema });
  } finally {
    await client.end();
  }
}

async function negotiateTls(given: string): Promise<{ url: string; client: pg.Client }> {
  const tries = TLS_TRIES[readingUrl(() => sslModeOf(given)) ?? ""];
  const failures: Error[] = [];
  for (const url of tries?.map((sslmode) => withParameters(given, { sslmode })) ?? [given]) {
    try {
      return { url, client: await connectUnpinned(url, { deadlineSeconds: SHORT_DEADLINE_SECONDS }) };
    } catch (error) {
      if ((error as Error).cause instanceof UnavailableError) throw error;
      failures.push(error as Error);
    }
  }
  const telling = failures.filter(({ message }) => !message.endsWith("does not support SSL connections"));
  const messages = new Set((telling.length > 0 ? telling : failures).map(({ message }) => message));
  throw new Error([...messages].join("\n"), { cause: failures.at(-1) });
}

/** The schema asked for; else "public" if Cascata's tables are there; else where psql would find or put them. */
async function chooseSchema(client: pg.Client, asked: string | undefined): Promise<string> {
  const { rows } = await client.query<{ stores: string[]; path: string[] }>(
    `SELECT current_schemas(false)::text[] AS path, array(
       SELECT nspname::text FROM pg_class JOIN pg_namespace ON pg_namespace.oid = relnamespace
       WHERE relname = $1 AND has_table_privilege(pg_class.oid, 'INSERT')) AS stores`,
    [TELLTALE_TABLE],
  );
  const [{ stores, path }] = rows;
  if (!asked)
    return [DEFAULT_SCHEMA, ...path].find((schema) => stores.includes(schema)) ?? path[0] ?? DEFAULT_SCHEMA;

  if (!stores.includes(asked) && stores.includes(DEFAULT_SCHEMA)) {
    const { rowCount } = await client.query("SELECT FROM public._prisma_migrations");
    if (rowCount === MIGRATIONS_WHEN_SCHEMA_WAS_IGNORED) {
      throw new Error(
        `DATABASE_URL names the schema "${asked}", but this database holds the data of Cascata 0.1 in "public": that ` +
          "version ignored ?schema=. Remove the setting to go on with that data, or use another database for a new store.",
      );
    }
  }
  return asked;
}
