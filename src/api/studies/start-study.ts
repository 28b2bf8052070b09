import { setImmediate as yieldToOthers } from "node:timers/promises";
import { ArgsType, ID, Int } from "type-graphql";
import { assertQueueRoom } from "../../jobs/queue.ts";
import { checkCaseTask } from "../../jobs/tasks/check-case.ts";
import type { Case } from "../../model/case.ts";
import type { SolveSettings } from "../../model/solve-options.ts";
import { CaseError, type Problem } from "../../model/validation/index.ts";
import { quote } from "../../model/wording.ts";
import { PlanningError } from "../../planning/refusal.ts";
import { applyVariation, summaryOf } from "../../planning/variations/variation.ts";
import { recordAudit } from "../../store/audit/record-audit.ts";
import { contentHash } from "../../store/content-hash.ts";
import type { Revision, Scenario, Study } from "../../store/generated/client.ts";
import { findRevision } from "../../store/revisions/find-revision.ts";
import { insertRevision } from "../../store/revisions/insert-revision.ts";
import { loadCase } from "../../store/revisions/load-cases.ts";
import { assertActive } from "../../store/scenarios/lock-scenario.ts";
import type { Context } from "../context.ts";
import { toEdits } from "../edits/scenario-edit.ts";
import { ApiError, badInput } from "../errors.ts";
import { assertHasMultipliers, queueRun } from "../runs/queue-run.ts";
import { type GivenOptions, mergeOptions, resolveOptions, SolveOptionsInput } from "../runs/solve-options.ts";
import { Maybe, Prop } from "../schema-parts/decorators.ts";
import { checkLabel, checkTags } from "../schema-parts/texts.ts";
import type { Variation } from "./variation.ts";

export const MAX_VARIATIONS = 100;

@ArgsType()
export class StudyArgs {
  @Prop(() => ID, "The scenario to vary.") scenarioId!: string;
  @Maybe(() => Int, "The revision to vary. By default the newest.") revision?: number | null;
  @Prop(() => String, "The study's name.") name!: string;
  @Maybe(() => SolveOptionsInput, "The options of every run.") options?: GivenOptions;
  @Maybe(() => [String], "The tags of every run.") tags?: string[] | null;
  @Maybe(() => ID, "Start every run from the multipliers of this finished run.") startFromRunId?:
    string | null;
}

/** `summary` replaces the one that its changes would give. */
export type StudyRun = Variation & { summary?: string };

export interface StudyBase {
  scenario: Scenario;
  revision: Revision;
  source: Case;
}

export async function loadStudyBase({ database }: Context, args: StudyArgs): Promise<StudyBase> {
  checkLabel(args.name, "name");
  const { scenario, revision } = await findRevision(database, args.scenarioId, args.revision);
  assertActive(scenario);
  if (args.startFromRunId != null) await assertHasMultipliers(database, args.startFromRunId);
  return { scenario, revision, source: await loadCase(database, revision.id) };
}

interface Plan {
  name: string;
  summary: string;
  settings: SolveSettings;
  /** Makes the case again, since a hundred large ones would not fit in memory together. Absent if it is the base. */
  varied?: { make: () => Case; warnings: Problem[] };
}

async function plan(
  { offload }: Context,
  base: StudyBase,
  run: StudyRun,
  shared: GivenOptions,
): Promise<Plan> {
  const { name, options } = run;
  try {
    const variation = { ...run, edits: toEdits(run.edits) };
    const { draft, changes } = applyVariation(base.source, variation);
    const optionTexts = Object.entries(mergeOptions(options)).map(([option, value]) => `${option} ${value}`);
    const summary = run.summary ?? summaryOf([...changes, ...optionTexts]);
    const planned = { name, summary, settings: resolveOptions(shared, options) };
    if (contentHash(draft) === base.revision.contentHash) return planned;
    const { warnings } = await offload(checkCaseTask, { draft });
    return { ...planned, varied: { make: () => applyVariation(base.source, variation).draft, warnings } };
  } catch (error) {
    const message = `Variation ${quote(name)}: ${(error as Error).message}`;
    if (error instanceof CaseError)
      throw new ApiError("INVALID_CASE", message, { variation: name, problems: error.problems });
    const isBadInput = error instanceof ApiError && error.extensions.code === "BAD_USER_INPUT";
    throw isBadInput || error instanceof PlanningError ? badInput(message) : error;
  }
}

function checkNames(runs: StudyRun[]): void {
  if (runs.length < 1 || runs.length > MAX_VARIATIONS)
    badInput(`A study has 1 to ${MAX_VARIATIONS} variations, not ${runs.length}.`);
  const names = runs.map(({ name }) => checkLabel(name, "name of a variation"));
  const repeated = names.find((name, i) => names.indexOf(name) < i);
  if (repeated) badInput(`Two variations are named ${quote(repeated)}.`);
}

/** All of the study's runs are queued, or none. */
export async function startStudy(
  context: Context,
  args: StudyArgs,
  base: StudyBase,
  runs: StudyRun[],
): Promise<Study> {
  const { name, scenarioId, startFromRunId } = args;
  const actor = context.actor.name;
  const revisionId = base.revision.id;
  checkNames(runs);
  const tags = checkTags(args.tags);
  const plans: Plan[] = [];
  for (const run of runs) plans.push(await plan(context, base, run, args.options));

  return context.database.$transaction(async (tx) => {
    const revisions: Revision[] = [];
    for (const { summary, varied } of plans) {
      const origin = {
        scenarioId,
        number: null,
        parentId: revisionId,
        author: actor,
        message: `${name}: ${summary}`,
      };
      revisions.push(
        varied
          ? await insertRevision(tx, { case: varied.make(), warnings: varied.warnings }, origin)
          : base.revision,
      );
      await yieldToOthers();
    }

    await assertQueueRoom(tx, plans.length, context.limits.maxQueuedRuns);
    const study = await tx.study.create({ data: { name, revisionId, actor } });
    const studyId = study.id;
    const summary = `Study "${name}" of revision ${base.revision.number} of "${base.scenario.name}"`;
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
  });
}
