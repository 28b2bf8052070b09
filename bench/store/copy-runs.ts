import { withConnection } from "../../src/store/database/pool.ts";

const TABLES_BY_RUN = [
  "Schedule",
  "SubsystemDispatch",
  "InterchangeDispatch",
  "RenewableDispatch",
  "StorageDispatch",
  "ContractDispatch",
  "ChannelDispatch",
  "ThermalDispatch",
  "ReservoirDispatch",
  "HydroDispatch",
  "LimitDispatch",
  "GridDispatch",
  "RunEvent",
];

/** Stores copies of a finished run, with its dispatch and events, under varied actors, tags and times. Gives their ids. */
export function copyRun(databaseUrl: string, runId: string, copies: number): Promise<string[]> {
  return withConnection(databaseUrl, async (client) => {
    // The triggers allow no rows under a run that has already ended.
    await client.query("SET session_replication_role = replica");
    const { rows } = await client.query(
      `INSERT INTO "Run" SELECT copy.* FROM "Run" run, generate_series(1, $2::int) n,
         jsonb_populate_record(run, jsonb_build_object(
           'id', gen_random_uuid()::text || n, 'number', nextval('"Run_number_seq"'), 'actor', 'actor-' || n % 10,
           'tags', ARRAY['tag-' || n % 50], 'createdAt', now() - n * interval '1 hour')) copy
       WHERE run.id = $1 RETURNING id`,
      [runId, copies],
    );
    const ids = rows.map(({ id }) => id);
    for (const table of TABLES_BY_RUN) {
      await client.query(
        `INSERT INTO "${table}" SELECT copy.* FROM "${table}" item, unnest($2::text[]) id,
           jsonb_populate_record(item, jsonb_build_object('runId', id)) copy
         WHERE item."runId" = $1 ORDER BY id`,
        [runId, ids],
      );
    }
    await client.query("ANALYZE");
    return ids;
  });
}
