import { defaultFieldResolver, type GraphQLError, type GraphQLSchema } from "graphql";
import type { Logger } from "pino";
import type { Problem } from "../../model/validation/index.ts";
import { isUnavailable } from "../../store/database/index.ts";
import type { Actor, Context } from "../context.ts";

// The audit log holds only what happened. Codes alone are logged here, since a message may quote a case.

const MESSAGE = "mutation refused";

/** Logs each mutation that throws, or that answers with problems, whichever transport brought it. */
export function logRefusedMutations(schema: GraphQLSchema, log: Logger): void {
  for (const field of Object.values(schema.getMutationType()?.getFields() ?? {})) {
    const { name: mutation, resolve = defaultFieldResolver } = field;
    field.resolve = async (root, args, context: Context, info) => {
      const who = { actor: context.actor.name, role: context.actor.role, mutation };
      try {
        const result = await resolve(root, args, context, info);
        const problems = (result as { problems?: Problem[] } | undefined)?.problems ?? [];
        if (problems.length > 0) log.warn({ ...who, code: "INVALID_CASE" }, MESSAGE);
        return result;
      } catch (error) {
        const code =
          (error as GraphQLError).extensions?.code ?? (isUnavailable(error) ? "UNAVAILABLE" : "INTERNAL");
        log.warn({ ...who, code }, MESSAGE);
        throw error;
      }
    };
  }
}

/** For a mutation that was refused whole, before any resolver ran. Errors with a path came later. */
export function logRefusedOperation(log: Logger, actor: Actor, errors: readonly GraphQLError[]): void {
  const error = errors.find(({ path }) => !path);
  if (error)
    log.warn(
      { actor: actor.name, role: actor.role, code: error.extensions.code ?? "BAD_USER_INPUT" },
      MESSAGE,
    );
}
