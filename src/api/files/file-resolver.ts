import { Args, Authorized, Ctx, Mutation, ObjectType, Query, Resolver } from "type-graphql";
import type { CaseSource } from "../../jobs/tasks/make-case.ts";
import { validateFileTask } from "../../jobs/tasks/validate-file.ts";
import { isImportNote, type Problem } from "../../model/validation/index.ts";
import { catchingProblems } from "../cases/check-case.ts";
import { ProblemType } from "../cases/problem-type.ts";
import type { Context } from "../context.ts";
import { type SeriesKind, SeriesKindEnum } from "../edits/series-edit.ts";
import { NewScenarioArgs, RevisionArgs } from "../scenarios/scenario-args.ts";
import { ScenarioChange } from "../scenarios/scenario-type.ts";
import { storeNewScenario, storeRevision } from "../scenarios/store-case.ts";
import { FILE_COST, plus } from "../schema-parts/costs.ts";
import { Param, Prop } from "../schema-parts/decorators.ts";
import { contentOf, FileInput, readingOptions } from "./file-input.ts";

@ObjectType({ description: "What reading a case file found." })
class CaseValidation {
  @Prop(() => Boolean, "Whether it can be imported.") valid!: boolean;
  @Prop(() => [ProblemType], "What keeps it from being imported.") problems!: Problem[];
  @Prop(() => [ProblemType], "What is odd but allowed. Sought only in a valid case.") warnings!: Problem[];
  @Prop(() => [ProblemType], "What the import of a deck would skip or approximate.") importNotes!: Problem[];
}

const complexity = plus(FILE_COST);
const CaseFileParam = (): ParameterDecorator =>
  Param(
    "file",
    () => FileInput,
    "A case in JSON, a workbook, a pglib-uc instance or a DESSEM deck's zip file; the content tells which.",
  );

function imported(file: FileInput): CaseSource & { message: string } {
  return {
    caseFile: contentOf(file),
    options: readingOptions(file),
    message: `Imported ${file.name ?? "a file"}`,
  };
}

@Resolver()
export class FileResolver {
  @Authorized("VIEWER")
  @Query(() => CaseValidation, { description: "Checks a case file and stores nothing.", complexity })
  async validateCase(@Ctx() context: Context, @CaseFileParam() file: FileInput): Promise<CaseValidation> {
    const { problems, warnings = [] } = await catchingProblems(() =>
      context.offload(validateFileTask, { content: contentOf(file), options: readingOptions(file) }),
    );
    return {
      valid: problems.length === 0,
      problems,
      warnings: warnings.filter((warning) => !isImportNote(warning)),
      importNotes: warnings.filter(isImportNote),
    };
  }

  @Authorized("OPERATOR")
  @Mutation(() => ScenarioChange, { description: "Makes a scenario from a file of any kind.", complexity })
  importScenarioFile(
    @Ctx() context: Context,
    @CaseFileParam() file: FileInput,
    @Args(() => NewScenarioArgs) args: NewScenarioArgs,
  ): Promise<ScenarioChange> {
    return storeNewScenario(context, args, () => imported(file));
  }

  @Authorized("OPERATOR")
  @Mutation(() => ScenarioChange, {
    description: "Makes a file, such as an edited workbook, the next revision.",
    complexity,
  })
  importRevision(
    @Ctx() context: Context,
    @Args(() => RevisionArgs) args: RevisionArgs,
    @CaseFileParam() file: FileInput,
  ): Promise<ScenarioChange> {
    return storeRevision(context, args, () => imported(file));
  }

  @Authorized("OPERATOR")
  @Mutation(() => ScenarioChange, {
    description: "Loads forecasts from CSV as the next revision.",
    complexity,
  })
  importSeries(
    @Ctx() context: Context,
    @Args(() => RevisionArgs) args: RevisionArgs,
    @Param("kind", () => SeriesKindEnum, "What the file holds.") kind: SeriesKind,
    @Param("file", () => FileInput, "The CSV file.") file: FileInput,
  ): Promise<ScenarioChange> {
    return storeRevision(context, args, (baseId) => ({
      baseId,
      seriesFile: contentOf(file),
      fileName: file.name ?? "CSV",
      options: { ...readingOptions(file), kind },
    }));
  }
}
