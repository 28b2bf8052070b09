import type { Database } from "../../store/database/index.ts";
import type {
  Convexified,
  Revision,
  Run,
  Scenario,
  Schedule,
  Study,
  StudyVariation,
} from "../../store/generated/client.ts";
import { groupBy } from "../../model/group-by.ts";
import type { Loader } from "./loads.ts";

function byColumn<C extends string, R extends Record<C, string>>(
  column: C,
  find: (database: Database, where: Record<C, { in: string[] }>) => Promise<R[]>,
): Loader<string, R | undefined> {
  return async (database, ids) => {
    const rows = await find(database, { [column]: { in: ids } } as Record<C, { in: string[] }>);
    const byId = new Map<string, R>(rows.map((row) => [row[column], row]));
    return ids.map((id) => byId.get(id));
  };
}

export const scenarioById = byColumn<"id", Scenario>("id", (db, where) => db.scenario.findMany({ where }));
export const runById = byColumn<"id", Run>("id", (db, where) => db.run.findMany({ where }));
export const revisionById = byColumn<"id", Revision>("id", (db, where) => db.revision.findMany({ where }));
export const studyById = byColumn<"id", Study>("id", (db, where) => db.study.findMany({ where }));
export const scheduleRowOfRun = byColumn<"runId", Schedule>("runId", (db, where) =>
  db.schedule.findMany({ where }),
);
export const variationOfRun = byColumn<"runId", StudyVariation>("runId", (db, where) =>
  db.studyVariation.findMany({ where }),
);
export const convexifiedOfRun = byColumn<"runId", Convexified>("runId", (db, where) =>
  db.convexified.findMany({ where }),
);

export const revisionByNumber: Loader<{ scenarioId: string; number: number }, Revision | undefined> = async (
  database,
  keys,
) => {
  const rows = await database.$queryRaw<Revision[]>`
    SELECT * FROM "Revision" WHERE ("scenarioId", number) IN (
      SELECT * FROM unnest(${keys.map((key) => key.scenarioId)}::text[], ${keys.map((key) => key.number)}::int[]))`;
  const byKey = new Map(rows.map((row) => [`${row.scenarioId}/${row.number}`, row]));
  return keys.map(({ scenarioId, number }) => byKey.get(`${scenarioId}/${number}`));
};

export const variationsOfStudy: Loader<string, StudyVariation[]> = async (database, ids) => {
  const rows = await database.studyVariation.findMany({
    where: { studyId: { in: ids } },
    orderBy: { position: "asc" },
  });
  const byStudy = groupBy(rows, (row) => row.studyId);
  return ids.map((id) => byStudy.get(id) ?? []);
};
