import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { collect, useServer } from "../support/api.ts";

const api = useServer({ workers: 1, example: true });

test("the README's query, mutation and subscription work on a new server", async () => {
  const page = readFileSync(new URL("../../README.md", import.meta.url), "utf8");
  const [query, mutation, subscription] = /```graphql\n([^`]*)```/.exec(page)[1].split("\n\n");
  const [scenario] = (await api.query(query)).scenarios.nodes;
  expect(scenario.name).toBe("Brazil 2009, reduced");
  const { startRun } = await api.query(mutation, { id: scenario.id });
  const events = await collect(api.subscribe(subscription, { id: startRun.id }));
  expect(events).toContainEqual(expect.objectContaining({ stage: "DUAL", iteration: 1 }));
  const { gap, subsystems } = events.at(-1).run.schedule;
  expect(gap).toBeLessThanOrEqual(0.001);
  expect(subsystems[0].hydroMw).toHaveLength(48);
});
