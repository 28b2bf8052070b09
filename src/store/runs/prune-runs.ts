import { recordAudit } from "../audit/record-audit.ts";
import type { Database, Transaction } from "../database/index.ts";
import { Prisma, type Run } from "../generated/client.ts";

export interface PruneRequest {
  /** Runs that ended before this. */
  finishedBefore: Date;
  /** A run is spared if it, or its scenario, has one of these. */
  keepTags: string[];
  dryRun: boolean;
  actor: string;
}

export interface Pruning {
  dryRun: boolean;
  /** Rising. */
  runNumbers: number[];
  /** Of the deleted rows, as stored. */
  kilobytes: number;
  /** Old runs that a tag kept whole. */
  sparedCount: number;
}

/** The tables from which the database lets a pruned run's rows be deleted. */
const BULK_TABLES = [
  "MultiplierSet",
  "Convexified",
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
] as const satisfies Prisma.ModelName[];

/** Each batch is a transaction of its own, short enough for a statement's deadline with runs of some megabytes. */
const BATCH_RUNS = 20;

type Candidate = Pick<Run, "id" | "number" | "scenarioId" | "revisionId"> & { isSpared: boolean };

/** Deletes the bulk of old runs. Each keeps its record, events, costs and hashes. An interrupted call can be repeated. */
export async function pruneRuns(database: Database, request: PruneRequest): Promise<Pruning> {
  const pruning: Pruning = { dryRun: request.dryRun, runNumbers: [], kilobytes: 0, sparedCount: 0 };
  for (let afterNumber = 0; ;) {
    const { batch, runs, bytes } = await database.$transaction(async (tx) => {
      const batch = await nextBatch(tx, request, afterNumber);
      const runs = batch.filter(({ isSpared }) => !isSpared);
      const bytes = await sizeOfBulk(tx, runs);
      if (!request.dryRun) await deleteBulk(tx, runs, request);
      return { batch, runs, bytes };
    });
    pruning.runNumbers.push(...runs.map(({ number }) => number));
    pruning.kilobytes += Math.ceil(bytes / 1024);
    pruning.sparedCount += batch.length - runs.length;
    if (batch.length === 0) return pruning;
    afterNumber = batch.at(-1)!.number;
  }
}

/** Locked unless it is a dry run, so that a tag which is being added to a run is waited for and seen. */
function nextBatch(
  tx: Transaction,
  { finishedBefore, keepTags, dryRun }: PruneRequest,
  afterNumber: number,
): Promise<Candidate[]> {
  return tx.$queryRaw<Candidate[]>`
    SELECT run.id, run.number, run."scenarioId", run."revisionId",
      (run.tags || scenario.tags) && ${keepTags}::text[] AS "isSpared"
    FROM "Run" run JOIN "Scenario" scenario ON scenario.id = run."scenarioId"
    WHERE run.number > ${afterNumber} AND run."prunedAt" IS NULL
      AND run."finishedAt" < ${finishedBefore.toISOString()}::text::timestamptz
    ORDER BY run.number LIMIT ${BATCH_RUNS} ${dryRun ? Prisma.empty : Prisma.sql`FOR NO KEY UPDATE OF run`}`;
}

/** The final multipliers of a run that another starts from stay: that one could not be replayed without them. */
function bulkOf(table: (typeof BULK_TABLES)[number], runs: Candidate[]): Prisma.Sql {
  const ids = runs.map(({ id }) => id);
  const rows = Prisma.sql`FROM ${Prisma.raw(`"${table}"`)} bulk WHERE "runId" = ANY(${ids}::text[])`;
  if (table !== "MultiplierSet") return rows;
  return Prisma.sql`${rows} AND ("runId", sequence) NOT IN (
    SELECT origin.id, origin."lastSequence" FROM "Run" origin JOIN "Run" later ON later."startFromRunId" = origin.id
    WHERE origin.id = ANY(${ids}::text[]))`;
}

async function sizeOfBulk(tx: Transaction, runs: Candidate[]): Promise<number> {
  if (runs.length === 0) return 0;
  const sizes = BULK_TABLES.map(
    (table) => Prisma.sql`SELECT pg_column_size(bulk.*) AS size ${bulkOf(table, runs)}`,
  );
  const [{ bytes }] = await tx.$queryRaw<{ bytes: number }[]>`
    SELECT coalesce(sum(size), 0)::float8 AS bytes FROM (${Prisma.join(sizes, " UNION ALL ")}) sizes`;
  return bytes;
}

async function deleteBulk(tx: Transaction, runs: Candidate[], request: PruneRequest): Promise<void> {
  if (runs.length === 0) return;
  await tx.run.updateMany({
    where: { id: { in: runs.map(({ id }) => id) } },
    data: { prunedAt: new Date() },
  });
  for (const table of BULK_TABLES) await tx.$executeRaw`DELETE ${bulkOf(table, runs)}`;
  const reason = `it ended before ${request.finishedBefore.toISOString()} and has none of the tags ${JSON.stringify(request.keepTags)}`;
  await recordAudit(
    tx,
    ...runs.map(({ id: runId, number, scenarioId, revisionId }) => ({
      actor: request.actor,
      action: "PRUNE_RUN" as const,
      summary: `Pruned run ${number}: ${reason}`,
      runId,
      scenarioId,
      revisionId,
    })),
  );
}
