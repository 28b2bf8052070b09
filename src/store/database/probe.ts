import type { Database } from "./client.ts";

/**
 * Throws unless the database takes a write. Reads go on working on a full disk, and so do updates that fit in
 * their page, so this makes a file grow, by some 70 KB. The commit empties it again, and no history is touched.
 */
export async function probeWriting(database: Database): Promise<void> {
  await database.$executeRaw`
    DO $$ BEGIN
      IF current_setting('transaction_read_only')::boolean THEN RAISE read_only_sql_transaction; END IF;
      IF NOT has_database_privilege(current_database(), 'TEMPORARY') THEN RETURN; END IF;
      IF to_regclass('pg_temp.cascata_probe') IS NULL THEN
        CREATE TEMPORARY TABLE cascata_probe (filler integer) ON COMMIT DELETE ROWS;
      END IF;
      INSERT INTO pg_temp.cascata_probe SELECT generate_series(1, 2000);
    END $$`;
}
