import { Args, Authorized, Ctx, Int, Mutation, Resolver } from "type-graphql";
import type { Problem } from "../../model/validation/index.ts";
import { findRevision } from "../../store/revisions/find-revision.ts";
import type { Context } from "../context.ts";
import { RevisionArgs } from "../scenarios/scenario-args.ts";
import { ScenarioChange } from "../scenarios/scenario-type.ts";
import { storeRevision } from "../scenarios/store-case.ts";
import { FILE_COST, plus } from "../schema-parts/costs.ts";
import { Param } from "../schema-parts/decorators.ts";

@Resolver()
export class RevertResolver {
  @Authorized("OPERATOR")
  @Mutation(() => ScenarioChange, {
    description: "Makes the case of an earlier revision the next one. The revisions between them stay.",
    complexity: plus(FILE_COST),
  })
  revertScenario(
    @Ctx() context: Context,
    @Args(() => RevisionArgs) args: RevisionArgs,
    @Param("toRevision", () => Int, "The number of the revision to go back to.") number: number,
  ): Promise<ScenarioChange> {
    return storeRevision(context, args, async () => {
      const { revision } = await findRevision(context.database, args.scenarioId, number);
      return {
        copyOf: revision.id,
        warnings: [revision.warnings, revision.importNotes].flat() as unknown as Problem[],
        // So that it has the import notes of that revision, and not of the newest.
        isImported: true,
        message: `Went back to revision ${number}`,
      };
    });
  }
}
