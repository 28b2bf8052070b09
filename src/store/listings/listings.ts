import type { Stage } from "../../model/solve-result.ts";
import {
  type AuditEntry,
  Prisma,
  type Revision,
  type Run,
  type RunEvent,
  type RunStatus,
  type RunStatusChange,
  type Scenario,
  type Study,
} from "../generated/client.ts";
import type { Listing } from "./read-pages.ts";

const { sql } = Prisma;

/** Times may have been through JSON. */
export interface TimeFilter {
  createdFrom?: Date | string | null;
  createdBefore?: Date | string | null;
}

/** By number, because PostgreSQL does not read every date that JavaScript writes, such as those of year 0. */
function instant(time: Date | string): Prisma.Sql {
  return sql`to_timestamp(${new Date(time).getTime() / 1000}::float8)`;
}

function timeConditions({ createdFrom, createdBefore }: TimeFilter): (Prisma.Sql | undefined)[] {
  return [
    createdFrom ? sql`item."createdAt" >= ${instant(createdFrom)}` : undefined,
    createdBefore ? sql`item."createdAt" < ${instant(createdBefore)}` : undefined,
  ];
}

function equals(column: string, value: string | null | undefined): Prisma.Sql | false {
  return value != null && sql`${Prisma.raw(`item."${column}"`)} = ${value}`;
}

/** Without accents or letter case, whatever the database's locale. */
function folded(text: Prisma.Sql): Prisma.Sql {
  return sql`lower(regexp_replace(normalize(${text}, NFD), '[\\u0300-\\u036f]', '', 'g'))`;
}

export interface ScenarioFilter extends TimeFilter {
  search?: string | null;
  tags?: string[] | null;
  createdBy?: string | null;
  archived?: boolean | null;
}

export const scenarioListing: Listing<Scenario, ScenarioFilter> = {
  table: "Scenario",
  orderBy: "number",
  newestFirst: true,
  conditions: ({ search, tags, createdBy, archived = false, ...times }) => [
    ...(search?.split(/\s+/) ?? []).map(
      (word) =>
        sql`strpos(${folded(sql`concat_ws(' ', item.name, item.description, array_to_string(item.tags, ' '))`)},
          ${folded(sql`${word}::text`)}) > 0`,
    ),
    tags && sql`item.tags @> ${tags}::text[]`,
    equals("createdBy", createdBy),
    archived !== null && sql`(item."archivedAt" IS NOT NULL) = ${archived}`,
    ...timeConditions(times),
  ],
};

export const revisionListing: Listing<Revision, object> = {
  table: "Revision",
  orderBy: "number",
  newestFirst: true,
  parent: "scenarioId",
  conditions: () => [sql`item.number IS NOT NULL`],
};

export interface RunFilter extends TimeFilter {
  scenarioId?: string | null;
  studyId?: string | null;
  status?: RunStatus[] | null;
  tag?: string | null;
  actor?: string | null;
}

export const runListing: Listing<Run, RunFilter> = {
  table: "Run",
  orderBy: "number",
  newestFirst: true,
  conditions: ({ scenarioId, studyId, status, tag, actor, ...times }) => [
    equals("scenarioId", scenarioId),
    equals("actor", actor),
    studyId != null && sql`item.id IN (SELECT "runId" FROM "StudyVariation" WHERE "studyId" = ${studyId})`,
    status && sql`item.status = ANY(${status}::text[]::"RunStatus"[])`,
    tag != null &&
      sql`(item.tags @> ARRAY[${tag}::text]
        OR item."scenarioId" IN (SELECT id FROM "Scenario" WHERE tags @> ARRAY[${tag}::text]))`,
    ...timeConditions(times),
  ],
};

export const scenarioRunListing: Listing<Run, RunFilter> = { ...runListing, parent: "scenarioId" };

export const eventListing: Listing<RunEvent, { iterationsOnly?: boolean; stage?: Stage | null }> = {
  table: "RunEvent",
  orderBy: "sequence",
  newestFirst: false,
  parent: "runId",
  conditions: ({ iterationsOnly, stage }) => [
    iterationsOnly && sql`item.kind = 'ITERATION'`,
    equals("stage", stage),
  ],
};

export const statusChangeListing: Listing<RunStatusChange, { scenarioId?: string | null }> = {
  table: "RunStatusChange",
  orderBy: "number",
  newestFirst: false,
  conditions: ({ scenarioId }) => [
    scenarioId != null &&
      sql`EXISTS (SELECT FROM "Run" WHERE id = item."runId" AND "scenarioId" = ${scenarioId})`,
  ],
};

export const studyListing: Listing<Study, { scenarioId?: string | null }> = {
  table: "Study",
  orderBy: "number",
  newestFirst: true,
  conditions: ({ scenarioId }) => [
    scenarioId != null &&
      sql`item."revisionId" IN (SELECT id FROM "Revision" WHERE "scenarioId" = ${scenarioId})`,
  ],
};

export interface AuditFilter extends TimeFilter {
  actor?: string | null;
  actions?: string[] | null;
  scenarioId?: string | null;
  runId?: string | null;
}

export const auditListing: Listing<AuditEntry, AuditFilter> = {
  table: "AuditEntry",
  orderBy: "number",
  newestFirst: true,
  conditions: ({ actor, actions, scenarioId, runId, ...times }) => [
    equals("actor", actor),
    equals("scenarioId", scenarioId),
    equals("runId", runId),
    actions && sql`item.action = ANY(${actions}::text[])`,
    ...timeConditions(times),
  ],
};
