import fc from "fast-check";
import { expect, test } from "vitest";
import { parseRequestJson, uploadsOf } from "../../../src/api/server/request-json.ts";

const escapingAll = (json) =>
  json.replace(/[^\0-~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

const texts = fc.string({ unit: fc.constantFrom(...'a:,["\\u\n\0ç€\uFEFF💧'), maxLength: 20 });
const requests = fc
  .tuple(fc.anything({ key: texts, values: [texts, fc.integer()] }), fc.boolean(), fc.nat(1))
  .map(([value, escaped, indent]) => (escaped ? escapingAll : String)(JSON.stringify(value, null, indent)));
const sliceBytes = fc.integer({ min: 1, max: 12 });

function readWhole(bytes) {
  try {
    return JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(bytes));
  } catch {
    return "BAD_REQUEST";
  }
}

test("wherever it is sliced, a request reads as it does whole", () =>
  fc.assert(
    fc.asyncProperty(requests, sliceBytes, async (json, slice) => {
      expect(await parseRequestJson(Buffer.from(json), slice)).toStrictEqual(JSON.parse(json));
    }),
    { seed: 1, numRuns: 500 },
  ));

test("with any byte spoilt or its end cut off, it is refused just where it is refused whole", () =>
  fc.assert(
    fc.asyncProperty(
      requests,
      sliceBytes,
      fc.nat(),
      fc.constantFrom(...Buffer.from('"\\u:\n'), 0x80, 0xe2, "cut"),
      async (json, slice, place, byte) => {
        let bytes = Buffer.from(json);
        if (byte === "cut") bytes = bytes.subarray(0, place % bytes.length);
        else bytes[place % bytes.length] = byte;
        expect(await parseRequestJson(bytes, slice).catch(({ code }) => code)).toStrictEqual(
          readWhole(bytes),
        );
      },
    ),
    { seed: 1, numRuns: 1000 },
  ));

test("a long text is storable just if it holds no null character and no half of a pair", () =>
  fc.assert(
    fc.asyncProperty(
      fc.string({ unit: fc.constantFrom(..."ab💧💧💧\0", "\ud83d", "\udca7"), maxLength: 4 }),
      sliceBytes,
      async (end, slice) => {
        const text = "x".repeat(13) + end;
        const { variables } = await parseRequestJson(
          Buffer.from(escapingAll(JSON.stringify({ variables: { text } }))),
          slice,
        );
        expect(uploadsOf(variables)).toMatchObject([
          { text, storable: text.isWellFormed() && !text.includes("\0") },
        ]);
      },
    ),
    { seed: 1, numRuns: 300 },
  ));

test("others get a turn after each slice, both as it is checked and as it is parsed", async () => {
  let [turns, parsed] = [0, false];
  const takeTurn = () => parsed || (turns++, setImmediate(takeTurn));
  takeTurn();
  await parseRequestJson(Buffer.from(JSON.stringify({ file: "x".repeat(1000) })), 10);
  parsed = true;
  expect(turns).toBeGreaterThanOrEqual(199);
});
