import { setImmediate as yieldToOthers } from "node:timers/promises";
import { ArgsType, ID, Int } from "type-graphql";
import { assertQueueRoom } from "../../jobs/queue.ts";
import type { Case } from "../../model/case.ts";
import type { SolveSettings } from "../../model/solve-options.ts";
import { CaseError } from "../../model/validation/index.ts";
import { quote } from "../../model/wording.ts";
import { recordAudit } from "../../store/audit/record-audit.ts";
import { contentHash } from "../../store/content-hash.ts";
import type { Revision, Study } from "../../store/generated/client.ts";
import { findRevision } from "../../store/revisions/find-revision.ts";
import { type CheckedCase, insertRevision } from "../../store/revisions/insert-revision.ts";
import { loadCase } from "../../store/revisions/load-cases.ts";
import { assertActive } from "../../store/scenarios/lock-scenario.ts";
import { checkCase } from "../cases/check-case.ts";
import type { Context } from "../context.ts";
import { ApiError, badInput } from "../errors.ts";
import { assertHasMultipliers, queueRun } from "../runs/queue-run.ts";
import { type GivenOptions, resolveOptions, SolveOptionsInput } from "../runs/solve-options.ts";
import { Maybe, Prop } from "../schema-parts/decorators.ts";
import { checkLabel, checkTags } from "../schema-parts/texts.ts";
import { applyVariation, Variation } from "./variation.ts";

const MAX_VARIATIONS = 100;

@ArgsType()
export class StudyArgs {
  @Prop(() => ID, "The scenario to vary.") scenarioId!: string;
  @Maybe(() => Int, "The revision to vary. By default the newest.") revision?: number | null;
  @Prop(() => String, "The study's name.") name!: string;

  @Prop(
    () => [Variation],
    `1 to ${MAX_VARIATIONS} runs. The others are compared with the first, which may be just a name.`,
  )
  variations!: Variation[];

  @Maybe(() => SolveOptionsInput, "The options of every run.") options?: GivenOptions;
  @Maybe(() => [String], "The tags of every run.") tags?: string[] | null;
  @Maybe(() => ID, "Start every run from the multipliers of this finished run.") startFromRunId?:
    string | null;
}

interface Plan {
  name: string;
  summary: string;
  settings: SolveSettings;
  checked: CheckedCase;
}

function plan(base: Case, variation: Variation, options: GivenOptions): Plan {
  const { name } = variation;
  try {
    const { draft, summary } = applyVariation(base, variation);
    return { name, summary, settings: resolveOptions(options, variation.options), checked: checkCase(draft) };
  } catch (error) {
    const message = `Variation ${quote(name)}: ${(error as Error).message}`;
    if (error instanceof CaseError)
      throw new ApiError("INVALID_CASE", message, { variation: name, problems: error.problems });
    throw error instanceof ApiError ? badInput(message) : error;
  }
}

function checkNames(variations: Variation[]): void {
  if (variations.length < 1 || variations.length > MAX_VARIATIONS)
    badInput(`A study has 1 to ${MAX_VARIATIONS} variations, not ${variations.length}.`);
  const names = variations.map(({ name }) => checkLabel(name, "name of a variation"));
  const repeated = names.find((name, i) => names.indexOf(name) < i);
  if (repeated) badInput(`Two variations are named ${quote(repeated)}.`);
}

/** All of the study's runs are queued, or none. */
export async function startStudy(
  { database, actor: { name: actor }, limits }: Context,
  args: StudyArgs,
): Promise<Study> {
  const { name, scenarioId, variations, startFromRunId } = args;
  checkLabel(name, "name");
  checkNames(variations);
  const tags = checkTags(args.tags);
  const { scenario, revision: base } = await findRevision(database, scenarioId, args.revision);
  assertActive(scenario);
  if (startFromRunId != null) await assertHasMultipliers(database, startFromRunId);
  const baseCase = await loadCase(database, base.id);

  return database.$transaction(async (tx) => {
    // One varied case at a time: a hundred large ones would not fit in memory together.
    const runs: (Omit<Plan, "checked"> & { revision: Revision })[] = [];
    for (const variation of variations) {
      const { checked, ...run } = plan(baseCase, variation, args.options);
      const origin = {
        scenarioId,
        number: null,
        parentId: base.id,
        author: actor,
        message: `${name}: ${run.summary}`,
      };
      const isVaried = contentHash(checked.case) !== base.contentHash;
      runs.push({ ...run, revision: isVaried ? await insertRevision(tx, checked, origin) : base });
      await yieldToOthers();
    }

    await assertQueueRoom(tx, runs.length, limits.maxQueuedRuns);
    const study = await tx.study.create({ data: { name, revisionId: base.id, actor } });
    const studyId = study.id;
    const summary = `Study "${name}" of revision ${base.number} of "${scenario.name}"`;
    await recordAudit(tx, {
      actor,
      action: "START_STUDY",
      summary,
      scenarioId,
      revisionId: base.id,
      studyId,
    });
    for (const [position, { revision, settings, ...row }] of runs.entries()) {
      const run = await queueRun(
        tx,
        { revision, settings, actor, tags, startFromRunId },
        { action: "START_RUN", summary: `variation "${row.name}" of study "${name}"`, studyId },
      );
      await tx.studyVariation.create({ data: { ...row, studyId, position, runId: run.id } });
    }
    return study;
  });
}
