import { readFileSync } from "node:fs";
import {
  buildSchema,
  findBreakingChanges,
  getNamedType,
  isEnumType,
  isIntrospectionType,
  isScalarType,
  lexicographicSortSchema,
  printSchema,
  validateSchema,
} from "graphql";
import { expect, test } from "vitest";
import { createSchema } from "../../src/api/schema.ts";

const schema = createSchema();

const types = Object.values(schema.getTypeMap()).filter(
  (type) => !isIntrospectionType(type) && !isScalarType(type),
);
const members = types.flatMap((type) =>
  (isEnumType(type) ? type.getValues() : Object.values(type.getFields())).flatMap((field) => [
    { ...field, path: `${type.name}.${field.name}` },
    ...(field.args ?? []).map((arg) => ({ ...arg, path: `${type.name}.${field.name}(${arg.name})` })),
  ]),
);

test("schema.graphql is what the resolvers give (if not: npm run schema)", () => {
  const stored = readFileSync(new URL("../../schema.graphql", import.meta.url), "utf8");
  expect(validateSchema(schema)).toEqual([]);
  expect(stored).toBe(`${printSchema(lexicographicSortSchema(schema))}\n`);
});

test("the core operations keep their names and types", () => {
  const core = buildSchema(`
    type Query { scenario(id: ID!): Scenario, run(id: ID!): Run }
    type Mutation {
      importScenario(document: String!, name: String): Scenario!
      startRun(scenarioId: ID!, options: SolveOptions, idempotencyKey: String): Run!
      cancelRun(id: ID!): Run!
    }
    type Subscription { runEvents(runId: ID!, after: Int! = 0): RunEvent! }
    input SolveOptions { gap: Float, timeLimitSeconds: Float }
    type Scenario { id: ID!, name: String!, document: String! }
    type Run { id: ID!, status: RunStatus!, schedule: Schedule }
    type Schedule { totalCost: Float!, lowerBound: Float!, gap: Float!, document: String! }
    enum RunStatus { QUEUED RUNNING SUCCEEDED INFEASIBLE FAILED CANCELLED }
    interface RunEvent { sequence: Int! }
    type IterationEvent implements RunEvent {
      sequence: Int!, stage: Stage!, iteration: Int!
      dualValue: Float, subgradientNorm: Float, lowerBound: Float, bestCost: Float
    }
    type FinishedEvent implements RunEvent { sequence: Int!, run: Run! }
    enum Stage { DUAL RECOVERY DISPATCH }
  `);
  expect(findBreakingChanges(core, schema)).toEqual([]);
});

test("every type, field, argument and enum value has a description", () => {
  const roots = ["Query", "Mutation", "Subscription"];
  expect(types.filter(({ name, description }) => !description && !roots.includes(name)).map(String)).toEqual(
    [],
  );
  expect(members.filter(({ description }) => !description).map(({ path }) => path)).toEqual([]);
});

test("every decimal number's description gives its unit, or says that it has none", () => {
  const unit = /\b[Ii]n (\$|(MWh?|hm³|m³\/s|m|h|s|min)(?![a-z]))|share of|factor|own unit|e0 to e5/;
  const numbers = members.filter(({ type }) => type && getNamedType(type).name === "Float");
  expect(numbers.length).toBeGreaterThan(100);
  expect(numbers.filter(({ description }) => !unit.test(description)).map(({ path }) => path)).toEqual([]);
});
