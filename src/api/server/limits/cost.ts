import {
  type DocumentNode,
  GraphQLError,
  type GraphQLSchema,
  Kind,
  type OperationDefinitionNode,
} from "graphql";
import { type ComplexityEstimator, fieldExtensionsEstimator, getComplexity } from "graphql-query-complexity";
import { Refusal } from "../refusal.ts";

/** A field costs 1, and a page costs its selection once for each item that it asks for. */
const pageEstimator: ComplexityEstimator = ({ args, childComplexity }) =>
  1 + childComplexity * Math.max(args.last ?? args.first ?? 1, 1);

const estimators = [fieldExtensionsEstimator(), pageEstimator];

/** For a validated document. Variables that do not fit it are refused too, since they leave the cost unknown. */
export function assertAffordable(
  schema: GraphQLSchema,
  document: DocumentNode,
  operation: OperationDefinitionNode,
  variables: Record<string, unknown> | null | undefined,
  maxCost: number,
): void {
  const fragments = document.definitions.filter(({ kind }) => kind === Kind.FRAGMENT_DEFINITION);
  const query = { ...document, definitions: [operation, ...fragments] };
  let cost: number;
  try {
    cost = getComplexity({ schema, query, variables: variables ?? {}, estimators });
  } catch (error) {
    if (!(error instanceof GraphQLError)) throw error;
    throw new Refusal("BAD_USER_INPUT", error.message);
  }
  if (cost <= maxCost) return;
  throw new Refusal(
    "QUERY_TOO_COSTLY",
    `The query costs ${cost}, and the limit is ${maxCost}. Ask for smaller pages or fewer fields.`,
    { cost, maxCost },
  );
}
