import type { Case } from "../../model/case.ts";
import type { Schedule } from "../../model/schedule.ts";
import { GridReading } from "../../planning/grid/reading.ts";
import { loadCase } from "../../store/revisions/load-cases.ts";
import { prunedAmong } from "../../store/runs/pruned.ts";
import { loadSchedule } from "../../store/schedules/load-schedules.ts";
import type { TaskTools } from "../task-pool/task.ts";

// A national grid takes far longer to load than to ask about, and one page of the console asks several times. So a
// process keeps the last such case and schedule. Neither ever changes, and no task may change them.

export interface StoredRun {
  runId: string;
  revisionId: string;
}

/** Long enough for a person to read one answer and ask the next. */
const KEEP_MS = 5 * 60_000;

let kept: { revisionId: string; source: Case; runId?: string; reading?: GridReading } | undefined;
const expiry = setTimeout(() => (kept = undefined), KEEP_MS).unref();

export async function storedCase(revisionId: string, { database }: TaskTools): Promise<Case> {
  expiry.refresh();
  if (kept?.revisionId === revisionId) return kept.source;
  const source = await loadCase(await database(), revisionId);
  if (source.grid) kept = { revisionId, source };
  return source;
}

async function load(
  { runId, revisionId }: StoredRun,
  tools: TaskTools,
): Promise<[Case, Schedule, GridReading?]> {
  const [source, store] = [await storedCase(revisionId, tools), await tools.database()];
  const known = kept?.runId === runId ? kept.reading : undefined;
  if (known) {
    for (const refusal of (await prunedAmong(store, [runId])).values()) throw refusal;
    return [source, known.schedule, known];
  }
  const schedule = await loadSchedule(store, runId);
  if (!source.grid) return [source, schedule];
  kept = { revisionId, source, runId, reading: new GridReading(source, schedule) };
  return [source, schedule, kept.reading];
}

export async function storedRun(run: StoredRun, tools: TaskTools): Promise<[Case, Schedule]> {
  const [source, schedule] = await load(run, tools);
  return [source, schedule];
}

/** For a run whose case has a grid. */
export async function storedGrid(run: StoredRun, tools: TaskTools): Promise<GridReading> {
  return (await load(run, tools))[2]!;
}
