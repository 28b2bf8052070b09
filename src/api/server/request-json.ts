import { randomUUID } from "node:crypto";
import { setImmediate as yieldToOthers } from "node:timers/promises";
import type { JoinedText } from "../../jobs/task-pool/long-inputs.ts";
import { UNSTORABLE } from "../schema-parts/texts.ts";
import { JsonLimits } from "./limits/json.ts";
import { Refusal } from "./refusal.ts";

// An upload is one JSON string of up to 32 MB, which would hold the server's thread for as long as it is checked,
// decoded and parsed. So long strings are cut out and parsed a slice at a time, and other requests get a turn
// after each slice. What is left is small, and is parsed whole.

/** About a millisecond's work. */
const SLICE_BYTES = 2 ** 18;

const [QUOTE, BACKSLASH, COLON, LETTER_U] = Buffer.from('"\\:u');

// Unlike Buffer's own decoding, these do not guess at another encoding. The first drops a byte-order mark.
const wholeDecoder = new TextDecoder("utf-8", { fatal: true });
const sliceDecoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/** The offsets that part the inside of a long string into slices, its two ends included. */
type Cuts = number[];

const uploadsByVariables = new WeakMap<object, JoinedText[]>();

/** The long texts of the request that these variables were parsed from. */
export function uploadsOf(variables: object | null | undefined): JoinedText[] | undefined {
  return variables ? uploadsByVariables.get(variables) : undefined;
}

/** `JSON.parse` within the limits of a request, or a refusal. */
export async function parseRequestJson(json: Buffer, sliceBytes = SLICE_BYTES): Promise<unknown> {
  const longStrings = await findLongStrings(json, sliceBytes);
  try {
    if (longStrings.length === 0) return JSON.parse(wholeDecoder.decode(json));
    const strings = new Map<string, JoinedText>();
    const rest: Buffer[] = [];
    let copiedTo = 0;
    for (const cuts of longStrings) {
      const token = randomUUID();
      strings.set(token, await parseString(json, cuts));
      rest.push(json.subarray(copiedTo, cuts[0]), Buffer.from(token));
      copiedTo = cuts[cuts.length - 1];
    }
    return restore(
      JSON.parse(wholeDecoder.decode(Buffer.concat([...rest, json.subarray(copiedTo)]))),
      strings,
    );
  } catch (error) {
    const { message } = error as Error;
    // A position in a part of the request would mislead.
    const cause = longStrings.length === 0 ? message : message.replace(/ at position .*/, "");
    throw new Refusal("BAD_REQUEST", `The request is not JSON in UTF-8: ${cause}`);
  }
}

async function findLongStrings(json: Buffer, sliceBytes: number): Promise<Cuts[]> {
  const limits = new JsonLimits();
  const found: Cuts[] = [];
  let latest: Cuts | undefined;
  for (let at = 0, turnEnd = sliceBytes; at < json.length; at++) {
    if (at > turnEnd) {
      await yieldToOthers();
      turnEnd = at + sliceBytes;
    }
    if (json[at] !== QUOTE) {
      limits.count(json[at]);
      // That string was a key, and a token cannot stand for one.
      if (json[at] === COLON && latest && latest === found.at(-1)) found.pop();
      continue;
    }
    latest = [++at];
    for (;;) {
      latest.push((at = endOfSlice(json, at, sliceBytes)));
      if (at >= json.length || json[at] === QUOTE) break;
      await yieldToOthers();
    }
    if (latest.length > 2) found.push(latest);
  }
  return found;
}

/** The string's closing quote, or else the first place after a slice's length that parts no escape or character. */
function endOfSlice(json: Buffer, start: number, sliceBytes: number): number {
  const end = Math.min(start + sliceBytes, json.length);
  let at = start;
  while (at < end && json[at] !== QUOTE) at += json[at] !== BACKSLASH ? 1 : json[at + 1] === LETTER_U ? 6 : 2;
  // A character of UTF-8 has at most three bytes after its first, each 10xxxxxx.
  for (let passed = 0; passed < 3 && json[at] >> 6 === 0b10; passed++) at++;
  return at;
}

async function parseString(json: Buffer, cuts: Cuts): Promise<JoinedText> {
  const joined: JoinedText = { text: "", slices: [], storable: true };
  // The first half of an escaped surrogate pair, if a cut has parted it from the second.
  let half = "";
  for (let cut = 1; cut < cuts.length; cut++) {
    const slice: string = JSON.parse(`"${sliceDecoder.decode(json.subarray(cuts[cut - 1], cuts[cut]))}"`);
    joined.text += slice;
    joined.slices.push(slice);
    const unchecked = half + slice;
    half = cut < cuts.length - 1 && /[\ud800-\udbff]/.test(slice.slice(-1)) ? slice.slice(-1) : "";
    joined.storable &&= !UNSTORABLE.test(half ? unchecked.slice(0, -1) : unchecked);
    await yieldToOthers();
  }
  return joined;
}

function restore(value: unknown, strings: Map<string, JoinedText>, ownKey?: string): unknown {
  if (typeof value === "string") return strings.get(value)?.text ?? value;
  if (Array.isArray(value)) return value.map((item) => restore(item, strings));
  if (typeof value !== "object" || value === null) return value;
  const restored = Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, restore(item, strings, key)]),
  );
  if (ownKey === "variables") uploadsByVariables.set(restored, [...strings.values()]);
  return restored;
}
