import type { ApolloServerPlugin } from "@apollo/server";
import { type GraphQLFieldResolver, responsePathAsArray } from "graphql";
import { quote, suggestion } from "../../model/wording.ts";
import type { Context } from "../context.ts";
import type { Loads } from "../loaders/loads.ts";

// A name that a `names` filter does not find is no error: a client may ask many runs for an item that only some
// have. It is reported beside the data, in `extensions.warnings`.

type Resolve = GraphQLFieldResolver<unknown, Context>;

/** Each warning takes a search among all names, and each parent a read of its whole list. */
const MAX_WARNINGS = 10;
const MAX_PARENTS = 5;

/** One field of an operation, under all of its parents. */
interface Filter {
  names: string[];
  matched: Set<string>;
  /** Reads the list with no filter, for each of the first parents. */
  unfiltered: (() => unknown)[];
}

interface NameWarning {
  code: "UNKNOWN_NAME";
  /** The field's keys in the response, without indices. */
  path: string[];
  name: string;
  message: string;
}

// Keyed by `loads`, because Apollo copies the context itself.
const filtersByOperation = new WeakMap<Loads, Map<string, Filter>>();

function namesOf(items: unknown): string[] {
  return ((items ?? []) as { name: string }[]).map(({ name }) => name);
}

/** For a field with a `names` argument. */
export function watchingNames(resolve: Resolve): Resolve {
  return (root, args, context, info) => {
    const filters = filtersByOperation.get(context.loads);
    const items = resolve(root, args, context, info);
    if (!filters || !args.names) return items;
    const path = responsePathAsArray(info.path)
      .filter((key) => typeof key === "string")
      .join(".");
    return Promise.resolve(items).then((found) => {
      const filter: Filter = filters.get(path) ?? { names: args.names, matched: new Set(), unfiltered: [] };
      filters.set(path, filter);
      for (const name of namesOf(found)) filter.matched.add(name);
      if (filter.unfiltered.length < MAX_PARENTS)
        filter.unfiltered.push(() => resolve(root, { ...args, names: undefined }, context, info));
      return found;
    });
  };
}

async function warningsOf(filters: Map<string, Filter>): Promise<NameWarning[]> {
  const warnings: NameWarning[] = [];
  for (const [path, { names, matched, unfiltered }] of filters) {
    const unmatched = [...new Set(names)]
      .filter((name) => !matched.has(name))
      .slice(0, MAX_WARNINGS - warnings.length);
    if (unmatched.length === 0) continue;
    // The data is ready: a failure here costs only the suggestion.
    const lists = await Promise.allSettled(unfiltered.map(async (read) => namesOf(await read())));
    const known = lists.flatMap((list) => (list.status === "fulfilled" ? list.value : []));
    for (const name of unmatched)
      warnings.push({
        code: "UNKNOWN_NAME",
        path: path.split("."),
        name,
        message: `Nothing in this list is named ${quote(name)}.${suggestion(name, known)}`,
      });
  }
  return warnings;
}

export const reportUnmatchedNames: ApolloServerPlugin<Context> = {
  async requestDidStart({ contextValue }) {
    const filters = new Map<string, Filter>();
    filtersByOperation.set(contextValue.loads, filters);
    return {
      async willSendResponse({ response: { body } }) {
        const warnings = await warningsOf(filters);
        if (warnings.length > 0 && body.kind === "single")
          body.singleResult.extensions = { ...body.singleResult.extensions, warnings };
      },
    };
  },
};
