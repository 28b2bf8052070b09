import type { Case } from "../../model/case.ts";
import type { SolveSettings } from "../../model/solve-options.ts";
import { type Problem, validateCase } from "../../model/validation/index.ts";
import { quote } from "../../model/wording.ts";
import { PlanningError } from "../../planning/refusal.ts";
import { applyVariation, summaryOf, type Variation } from "../../planning/variations/variation.ts";
import { recordAudit } from "../../store/audit/record-audit.ts";
import { contentHash } from "../../store/content-hash.ts";
import type { Transaction } from "../../store/database/index.ts";
import type { Revision, Scenario, Study } from "../../store/generated/client.ts";
import { insertRevision } from "../../store/revisions/insert-revision.ts";
import { loadCase } from "../../store/revisions/load-cases.ts";
import { assertQueueRoom, queueRun } from "../queue.ts";
import { defineTask } from "../task-pool/task.ts";

export interface VariedRun {
  name: string;
  variation: Variation;
  settings: SolveSettings;
  /** The options in which it differs from the study, as its summary words them. */
  optionTexts: string[];
  /** Replaces the one that its changes would give. */
  summary?: string;
}

interface StudyRequest {
  name: string;
  scenario: Scenario;
  revision: Revision;
  runs: VariedRun[];
  actor: string;
  tags: string[];
  startFromRunId?: string | null;
  maxQueuedRuns: number;
}

/** Without its case, since a hundred large ones would not fit in memory together. */
interface Plan extends VariedRun {
  summary: string;
  isBase: boolean;
  problems: Problem[];
  warnings: Problem[];
}

/** Queues all of a study's runs, or none. */
export const startStudyTask = defineTask({
  module: import.meta.url,
  doing: "starting the study",
  countCases: ({ runs }: StudyRequest) => runs.length,
  async work(request: StudyRequest, tools): Promise<Study | { invalid: string; problems: Problem[] }> {
    const database = await tools.database();
    const base = await loadCase(database, request.revision.id);
    const plans: Plan[] = [];
    for (const run of request.runs) {
      const planned = plan(base, request.revision.contentHash, run);
      if (planned.problems.length > 0) return { invalid: run.name, problems: planned.problems };
      plans.push(planned);
    }
    return database.$transaction(async (tx) => {
      const revisions: Revision[] = [];
      for (const planned of plans) revisions.push(await revisionOf(tx, request, base, planned));
      return queueStudy(tx, request, plans, revisions);
    });
  },
});

function plan(base: Case, baseHash: string, run: VariedRun): Plan {
  try {
    const { draft, changes } = applyVariation(base, run.variation);
    const summary = run.summary ?? summaryOf([...changes, ...run.optionTexts]);
    const isBase = contentHash(draft) === baseHash;
    const { problems, warnings } = isBase ? { problems: [], warnings: [] } : validateCase(draft);
    return { ...run, summary, isBase, problems, warnings };
  } catch (error) {
    if (!(error instanceof PlanningError)) throw error;
    throw new PlanningError(`Variation ${quote(run.name)}: ${error.message}`);
  }
}

async function revisionOf(
  tx: Transaction,
  { name, revision, actor }: StudyRequest,
  base: Case,
  { isBase, variation, summary, warnings }: Plan,
): Promise<Revision> {
  if (isBase) return revision;
  const { scenarioId, id: parentId } = revision;
  const origin = { scenarioId, number: null, parentId, author: actor, message: `${name}: ${summary}` };
  return insertRevision(tx, { case: applyVariation(base, variation).draft, warnings }, origin);
}

async function queueStudy(
  tx: Transaction,
  { name, scenario, revision, actor, tags, startFromRunId, maxQueuedRuns }: StudyRequest,
  plans: Plan[],
  revisions: Revision[],
): Promise<Study> {
  await assertQueueRoom(tx, plans.length, maxQueuedRuns);
  const { scenarioId, id: revisionId } = revision;
  const study = await tx.study.create({ data: { name, revisionId, actor } });
  const studyId = study.id;
  const summary = `Study "${name}" of revision ${revision.number} of "${scenario.name}"`;
  await recordAudit(tx, { actor, action: "START_STUDY", summary, scenarioId, revisionId, studyId });
  for (const [position, planned] of plans.entries()) {
    const run = await queueRun(
      tx,
      { revision: revisions[position], settings: planned.settings, actor, tags, startFromRunId },
      { action: "START_RUN", summary: `variation "${planned.name}" of study "${name}"`, studyId },
    );
    await tx.studyVariation.create({
      data: { name: planned.name, summary: planned.summary, studyId, position, runId: run.id },
    });
  }
  return study;
}
