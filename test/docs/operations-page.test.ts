import { readFileSync } from "node:fs";
import { expect, test } from "vitest";

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");

test("each stage of the image has the Node that the page names", () => {
  const [, major] = /The image runs Node (\d+)/.exec(read("docs/operations.md"));
  expect(new Set(read("Dockerfile").match(/(?<=^FROM )node:\d+/gm))).toEqual(new Set([`node:${major}`]));
});
