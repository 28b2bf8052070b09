import { defaultFieldResolver, type GraphQLFieldResolver, type GraphQLSchema, isObjectType } from "graphql";
import type { Context } from "../context.ts";
import { badInput, withCode } from "../errors.ts";
import { UNSTORABLE } from "./texts.ts";
import { watchingNames } from "./unmatched-names.ts";

type Resolve = GraphQLFieldResolver<unknown, Context>;

function assertStorable(value: unknown, path: string, uploads: Context["uploads"]): void {
  if (
    typeof value === "string" &&
    !(uploads?.find(({ text }) => text === value)?.storable ?? !UNSTORABLE.test(value))
  )
    badInput(`The argument ${path} holds a null character or broken Unicode.`);
  if (typeof value !== "object" || value === null) return;
  for (const [key, item] of Object.entries(value))
    assertStorable(item, path ? `${path}.${key}` : key, uploads);
}

function checkingArguments(resolve: Resolve): Resolve {
  return (root, args, context, info) => {
    assertStorable(args, "", context.uploads);
    // The lower layers refuse arguments too, with errors of their own.
    try {
      const result = resolve(root, args, context, info);
      return result instanceof Promise ? result.catch((error) => Promise.reject(withCode(error))) : result;
    } catch (error) {
      throw withCode(error);
    }
  };
}

function asRootField(resolve: Resolve, writes: boolean): Resolve {
  return async (root, args, context, info) => {
    try {
      return await resolve(root, args, context, info);
    } catch (error) {
      throw withCode(error);
    } finally {
      if (writes) context.loads.forget();
    }
  };
}

/** A type-graphql global middleware would do this too, but would slow each of a schedule's many plain fields. */
export function guardFields(schema: GraphQLSchema): GraphQLSchema {
  const roots = [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()];
  for (const type of Object.values(schema.getTypeMap())) {
    if (!isObjectType(type) || type.name.startsWith("__")) continue;
    for (const field of Object.values(type.getFields())) {
      const step = field.subscribe ? "subscribe" : "resolve";
      if (field.args.some(({ name }) => name === "names"))
        field.resolve = watchingNames(field.resolve ?? defaultFieldResolver);
      if (field.args.length > 0) field[step] = checkingArguments(field[step] ?? defaultFieldResolver);
      if (roots.includes(type))
        field[step] = asRootField(field[step] ?? defaultFieldResolver, type === schema.getMutationType());
    }
  }
  return schema;
}
