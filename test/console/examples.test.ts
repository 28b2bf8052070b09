import { readFileSync } from "node:fs";
import { buildSchema, parse, validate } from "graphql";
import { expect, test } from "vitest";
import { examples } from "../../src/console/graphiql/examples.ts";

const schema = buildSchema(readFileSync(new URL("../../schema.graphql", import.meta.url), "utf8"));

test("GraphiQL's example operations fit the schema", () => {
  expect(examples.map(({ query }) => validate(schema, parse(query)))).toEqual([[], [], [], []]);
});
