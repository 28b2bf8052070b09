import { ArgsType, ID, Int } from "type-graphql";
import { startStudyTask, type VariedRun } from "../../jobs/tasks/start-study.ts";
import { CaseError } from "../../model/validation/index.ts";
import { quote } from "../../model/wording.ts";
import type { Revision, Scenario, Study } from "../../store/generated/client.ts";
import { findRevision } from "../../store/revisions/find-revision.ts";
import { assertActive } from "../../store/scenarios/lock-scenario.ts";
import type { Context } from "../context.ts";
import { toEdits } from "../edits/scenario-edit.ts";
import { ApiError, badInput } from "../errors.ts";
import { assertHasMultipliers } from "../runs/queue-run.ts";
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
}

export async function loadStudyBase({ database }: Context, args: StudyArgs): Promise<StudyBase> {
  checkLabel(args.name, "name");
  const { scenario, revision } = await findRevision(database, args.scenarioId, args.revision);
  assertActive(scenario);
  if (args.startFromRunId != null) await assertHasMultipliers(database, args.startFromRunId);
  return { scenario, revision };
}

function variedRun({ name, options, summary, ...variation }: StudyRun, shared: GivenOptions): VariedRun {
  try {
    return {
      name,
      summary,
      variation: { ...variation, edits: toEdits(variation.edits) },
      settings: resolveOptions(shared, options),
      optionTexts: Object.entries(mergeOptions(options)).map(([option, value]) => `${option} ${value}`),
    };
  } catch (error) {
    throw error instanceof ApiError ? badInput(`Variation ${quote(name)}: ${error.message}`) : error;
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
  checkNames(runs);
  const started = await context.offload(startStudyTask, {
    ...base,
    name: args.name,
    tags: checkTags(args.tags),
    runs: runs.map((run) => variedRun(run, args.options)),
    startFromRunId: args.startFromRunId,
    actor: context.actor.name,
    maxQueuedRuns: context.limits.maxQueuedRuns,
  });
  if (!("invalid" in started)) return started;
  const { invalid: variation, problems } = started;
  const message = `Variation ${quote(variation)}: ${new CaseError(problems).message}`;
  throw new ApiError("INVALID_CASE", message, { variation, problems });
}
