import type { MultiplierKind, MultiplierSeries } from "../../model/solve-result.ts";
import { unpackMultipliers } from "../../store/events/multiplier-rows.ts";
import type { MultiplierSet } from "../../store/generated/client.ts";
import type { Loader } from "./loads.ts";

interface Key {
  runId: string;
  sequence: number;
  kind: MultiplierKind;
}

export const multipliersOfEvent: Loader<Key, MultiplierSeries[]> = async (database, keys) => {
  const rows = await database.$queryRaw<MultiplierSet[]>`
    SELECT * FROM "MultiplierSet" WHERE ("runId", sequence, kind) IN (
      SELECT * FROM unnest(
        ${keys.map((key) => key.runId)}::text[],
        ${keys.map((key) => key.sequence)}::int[],
        ${keys.map((key) => key.kind)}::text[]))`;
  const byKey = new Map(
    rows.map((row) => [`${row.runId}/${row.sequence}/${row.kind}`, unpackMultipliers(row)]),
  );
  return keys.map(({ runId, sequence, kind }) => byKey.get(`${runId}/${sequence}/${kind}`) ?? []);
};
