import {
  defaultFieldResolver,
  getNamedType,
  getNullableType,
  type GraphQLField,
  type GraphQLResolveInfo,
  type GraphQLSchema,
  isIntrospectionType,
  isLeafType,
  isListType,
  isObjectType,
  Kind,
  type SelectionSetNode,
} from "graphql";
import { Refusal } from "../refusal.ts";

/** A number in a series takes about this share of the memory of an object's field. */
const SERIES_VALUE_WEIGHT = 0.1;

/**
 * The cost of a query is an estimate that cannot know how long a case's lists are. This counts the fields
 * that lists really add to one result, and stops the execution at `maxFields`.
 */
export function limitResultSize(schema: GraphQLSchema, maxFields: number): void {
  // Each execution, and so each event of a subscription, has its own object of variable values.
  const spent = new WeakMap<object, number>();

  function spend(fields: number, { variableValues }: GraphQLResolveInfo): void {
    const total = (spent.get(variableValues) ?? 0) + fields;
    spent.set(variableValues, total);
    if (total <= maxFields) return;
    throw new Refusal(
      "RESULT_TOO_LARGE",
      `The result would hold more than ${maxFields} fields. Narrow it by names or periods, or ask for smaller pages.`,
    );
  }

  function meter(field: GraphQLField<unknown, unknown>): void {
    const resolve = field.resolve ?? defaultFieldResolver;
    const isSeries = isLeafType(getNamedType(field.type));
    field.resolve = (source, args, context, info) => {
      const charge = (list: unknown): unknown => {
        if (!Array.isArray(list)) return list;
        const fieldsEach = isSeries
          ? SERIES_VALUE_WEIGHT
          : info.fieldNodes.reduce((sum, node) => sum + countFields(node.selectionSet, info), 0);
        spend(list.length * fieldsEach, info);
        return list;
      };
      spend(0, info);
      const value = resolve(source, args, context, info);
      return value instanceof Promise ? value.then(charge) : charge(value);
    };
  }

  for (const type of Object.values(schema.getTypeMap())) {
    if (!isObjectType(type) || isIntrospectionType(type)) continue;
    for (const field of Object.values(type.getFields()))
      if (isListType(getNullableType(field.type))) meter(field);
  }
}

/** The fields that one item holds, counting those of a list inside it once. */
function countFields(set: SelectionSetNode | undefined, info: GraphQLResolveInfo): number {
  let count = 0;
  for (const node of set?.selections ?? []) {
    if (node.kind === Kind.FRAGMENT_SPREAD)
      count += countFields(info.fragments[node.name.value].selectionSet, info);
    else count += countFields(node.selectionSet, info) + (node.kind === Kind.FIELD ? 1 : 0);
  }
  return count;
}
