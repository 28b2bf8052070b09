const queryOf = (url: string): string => /\?([^#]*)/.exec(url)?.[1] ?? "";

/** The settings after the "?" of a database URL. `URL` would refuse some that libpq takes, such as one with no host. */
export function parametersOf(url: string): URLSearchParams {
  return new URLSearchParams(queryOf(url));
}

/** The URL with these settings changed, and the others spelt as they were. `undefined` removes one. */
export function withParameters(url: string, changes: Record<string, string | undefined>): string {
  const kept = queryOf(url)
    .split("&")
    .filter((pair) => pair && !Object.hasOwn(changes, pair.split("=")[0]));
  const added = Object.entries(changes).flatMap(([name, value]) =>
    value === undefined ? [] : [`${name}=${encodeURIComponent(value)}`],
  );
  return [url.split("?")[0], [...kept, ...added].join("&")].filter(Boolean).join("?");
}

export const DEFAULT_SCHEMA = "public";

/** Short enough for the queue's suffix, and free of what Prisma and the queue's SQL would not escape. */
const SCHEMA_NAME = /^[\w.@ -]{1,57}$/;

/** Where Cascata's tables are. */
export function schemaOf(url: string): string {
  const schema = parametersOf(url).get("schema") || DEFAULT_SCHEMA;
  if (SCHEMA_NAME.test(schema)) return schema;
  throw new Error(
    `Cascata cannot use the schema ${JSON.stringify(schema)}. ` +
      "Give DATABASE_URL a ?schema= of up to 57 ASCII letters, digits and underscores.",
  );
}

/** Each schema has a queue of its own, so that stores in one database do not take each other's jobs. */
export function queueSchemaOf(url: string): string {
  const schema = schemaOf(url);
  return schema === DEFAULT_SCHEMA ? "graphile_worker" : `${schema}_queue`;
}
