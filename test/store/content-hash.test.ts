import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { contentHash } from "../../src/store/content-hash.ts";

test("a content hash is that of compact JSON with sorted keys, so that others can recompute it", () => {
  const text = '{"a":[{"10":1,"9":[0.1,2]}],"b":"Itá"}';
  const value = { b: "Itá", absent: undefined, a: [{ 9: [0.1, 2], 10: 1 }] };
  expect(contentHash(value)).toBe(createHash("sha256").update(text).digest("hex"));
});
