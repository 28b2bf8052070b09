import { ObjectType } from "type-graphql";
import { readForecastsTask } from "../../jobs/tasks/read-forecasts.ts";
import type { Problem } from "../../model/validation/index.ts";
import { counted } from "../../model/wording.ts";
import type { Study } from "../../store/generated/client.ts";
import { catchingProblems } from "../cases/check-case.ts";
import { ProblemType } from "../cases/problem-type.ts";
import type { Context } from "../context.ts";
import type { SeriesKind } from "../edits/series-edit.ts";
import { contentOf, type FileInput, readingOptions } from "../files/file-input.ts";
import { Maybe, Prop } from "../schema-parts/decorators.ts";
import { loadStudyBase, startStudy, type StudyArgs, type StudyRun } from "./start-study.ts";
import { StudyType } from "./study-type.ts";

const BASE = "Base";

@ObjectType({ description: "A study of a file's forecasts, or why none was started." })
export class ForecastStudy {
  @Maybe(() => StudyType, "Null if there are problems.") study?: Study;
  @Prop(() => [ProblemType], "What keeps the file from being used.") problems!: Problem[];
  @Prop(() => [ProblemType], "What is odd in the file, but allowed.") warnings!: Problem[];
}

export async function startForecastStudy(
  context: Context,
  args: StudyArgs,
  kind: SeriesKind,
  file: FileInput,
): Promise<ForecastStudy> {
  const base = await loadStudyBase(context, args);
  const {
    forecasts,
    problems,
    warnings = [],
  } = await catchingProblems(() =>
    context.offload(readForecastsTask, {
      revisionId: base.revision.id,
      content: contentOf(file),
      options: { ...readingOptions(file), kind },
    }),
  );
  if (!forecasts) return { problems, warnings };
  const runs = forecasts.map(({ name, series }): StudyRun => ({
    name,
    summary: `${kind.toLowerCase()} of ${series.length === 1 ? series[0].name : counted(series.length, "item")} from ${file.name ?? "CSV"}`,
    edits: series.map((each) => ({ setSeries: { ...each, kind } })),
  }));
  const first = runs.find(({ name }) => name === BASE) ?? { name: BASE };
  const study = await startStudy(context, args, base, [first, ...runs.filter((run) => run !== first)]);
  return { study, problems, warnings };
}
