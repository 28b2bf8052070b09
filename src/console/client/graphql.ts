import { initGraphQLTada } from "gql.tada";
import type { introspection } from "../generated/schema.d.ts";

/** Parses an operation, and types its variables and result from schema.graphql. */
export const graphql = initGraphQLTada<{
  introspection: introspection;
  disableMasking: true;
  scalars: { ID: string; DateTimeISO: string };
}>();

export type { ResultOf, VariablesOf } from "gql.tada";

type Types = introspection["types"];
export type Enum<Name extends keyof Types> = Types[Name] extends { enumValues: infer Value } ? Value : never;
