import "reflect-metadata";
import type { GraphQLSchema } from "graphql";
import { buildSchemaSync, type PubSub } from "type-graphql";
import { CallerResolver } from "./access/caller-resolver.ts";
import { checkRole } from "./access/roles.ts";
import { AuditResolver } from "./audit/audit-resolver.ts";
import { RunComparisonResolver } from "./comparisons/run-comparison.ts";
import { RevertResolver } from "./edits/revert-resolver.ts";
import { EventSubscriptions } from "./events/event-subscriptions.ts";
import { FileResolver } from "./files/file-resolver.ts";
import { RunMutations } from "./runs/run-mutations.ts";
import { RunResolver } from "./runs/run-resolver.ts";
import { CaseMutations } from "./scenarios/case-mutations.ts";
import { FilingMutations } from "./scenarios/filing-mutations.ts";
import { RevisionResolver } from "./scenarios/revision-resolver.ts";
import { ScenarioResolver } from "./scenarios/scenario-resolver.ts";
import { guardFields } from "./schema-parts/guard-fields.ts";
import { StudyResolver } from "./studies/study-resolver.ts";

/** The whole API, with its roles enforced, for any transport. It holds no state of its own. */
export function createSchema(): GraphQLSchema {
  return guardFields(
    buildSchemaSync({
      resolvers: [
        CallerResolver,
        ScenarioResolver,
        RevisionResolver,
        CaseMutations,
        RevertResolver,
        FilingMutations,
        FileResolver,
        RunResolver,
        RunMutations,
        RunComparisonResolver,
        EventSubscriptions,
        StudyResolver,
        AuditResolver,
      ],
      authChecker: checkRole,
      // type-graphql demands one, but uses it only for topics. Subscriptions here read from the database.
      pubSub: {} as PubSub,
    }),
  );
}
