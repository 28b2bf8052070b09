import { expect, test } from "vitest";
import { layOutCascades } from "../../../src/console/scenarios/cascade-layout.ts";

test("joined reservoirs share a diagram in which water runs down, whatever they are called", () => {
  const nodes = ["Alone", "constructor", "__proto__", "Mouth"].map((name) => ({ name }));
  const links = ["constructor", "__proto__"].map((from) => ({ from, to: "Mouth", label: "2 h" }));
  const [river, alone] = layOutCascades(nodes, links);
  const [left, right, mouth] = nodes
    .slice(1)
    .map(({ name }) => river.nodes.find((node) => node.name === name));
  expect(alone.nodes).toMatchObject([{ name: "Alone" }]);
  expect(left.y).toBe(right.y);
  expect(left.x).not.toBe(right.x);
  expect(mouth.y).toBeGreaterThan(left.y);
});

test("a pump and a canal beside a river each get a line of their own", () => {
  const links = ["AB", "AB", "BA"].map(([from, to]) => ({ from, to, label: "0 h" }));
  const [cascade] = layOutCascades([{ name: "A" }, { name: "B" }], links);
  const paths = cascade.links.map(({ path }) => path);
  expect(new Set(paths).size).toBe(3);
  expect(paths.join()).not.toContain("NaN");
});
