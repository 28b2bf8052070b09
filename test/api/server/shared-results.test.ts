import { buildSchema, parse } from "graphql";
import { expect, test } from "vitest";
import { subscribeSharingResults } from "../../../src/api/server/websocket/shared-results.ts";

/** Subscribes each caller to the same single event, and lists what they get and who executed it. */
async function deliver(callers) {
  const schema = buildSchema(
    "type Query { unused: Int } type Subscription { news(suffix: String!): String }",
  );
  const event = {};
  const executedBy = [];
  Object.assign(schema.getSubscriptionType().getFields().news, {
    async *subscribe() {
      yield event;
    },
    resolve(_event, { suffix }, { actor, left }) {
      executedBy.push(actor.name);
      if (left) throw new Error("left");
      return actor.name + suffix;
    },
  });
  const document = parse("subscription ($suffix: String!) { news(suffix: $suffix) }");
  const results = await Promise.all(
    callers.map(async ({ name, suffix = "", left }) => {
      const contextValue = { actor: { name }, left };
      const stream = await subscribeSharingResults({
        schema,
        document,
        variableValues: { suffix },
        contextValue,
      });
      return (await stream.next()).value.data.news;
    }),
  );
  return { results, executedBy };
}

test("an event is executed once for the same key and request, and apart for any other", async () => {
  expect(await deliver([{ name: "a" }, { name: "a" }, { name: "b" }, { name: "a", suffix: "!" }])).toEqual({
    results: ["a", "a", "b", "a!"],
    executedBy: ["a", "b", "a"],
  });
});

test("one subscriber's error is not passed to another", async () => {
  expect((await deliver([{ name: "a", left: true }, { name: "a" }])).results).toEqual([null, "a"]);
});
