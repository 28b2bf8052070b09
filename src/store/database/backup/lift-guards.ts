import type pg from "pg";

/**
 * Runs `load` with the tables' foreign keys and triggers out of the way: the keys form circles, and the triggers
 * refuse rows for a finished run. An owner may do this, where session_replication_role needs a superuser. Adding
 * the keys back checks every row. The caller supplies the transaction.
 */
export async function withGuardsLifted(
  client: pg.Client,
  tables: string[],
  load: () => Promise<void>,
): Promise<void> {
  const names = tables.map((table) => client.escapeIdentifier(table));
  const { rows: keys } = await client.query<{ drop: string; add: string }>(
    `SELECT format('ALTER TABLE %s DROP CONSTRAINT %I', conrelid::regclass, conname) AS drop,
       format('ALTER TABLE %s ADD CONSTRAINT %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid)) AS add
     FROM pg_constraint WHERE contype = 'f' AND conrelid = ANY ($1::regclass[])`,
    [names],
  );
  const triggers = (verb: string): string[] =>
    names.map((name) => `ALTER TABLE ${name} ${verb} TRIGGER USER`);
  await client.query([...keys.map(({ drop }) => drop), ...triggers("DISABLE")].join("; "));
  await load();
  await client.query([...keys.map(({ add }) => add), ...triggers("ENABLE")].join("; "));
}
