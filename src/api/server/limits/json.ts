import { Refusal } from "../refusal.ts";

export const MAX_NESTING = 64;
/** Parsed, a value takes some twenty times the bytes of its shortest text. */
export const MAX_JSON_VALUES = 1_000_000;

const [QUOTE, BACKSLASH, COMMA, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('"\\,[]{}');

/** Checks a request's bytes before they are parsed, since the parsing is what would use up the memory. */
export function assertJsonWithinLimits(json: Buffer): void {
  let nesting = 0;
  let values = 0;
  for (let i = 0; i < json.length; i++) {
    const byte = json[i];
    if (byte === QUOTE) {
      for (i++; i < json.length && json[i] !== QUOTE; i++) if (json[i] === BACKSLASH) i++;
    } else if (byte === CLOSE_LIST || byte === CLOSE_OBJECT) {
      nesting--;
    } else if (byte === COMMA || byte === OPEN_LIST || byte === OPEN_OBJECT) {
      if (byte !== COMMA && ++nesting > MAX_NESTING) {
        throw new Refusal(
          "NESTING_TOO_DEEP",
          `The request's JSON is nested more than ${MAX_NESTING} levels deep.`,
        );
      }
      if (++values > MAX_JSON_VALUES) {
        throw new Refusal("BODY_TOO_LARGE", `The request's JSON holds more than ${MAX_JSON_VALUES} values.`);
      }
    }
  }
}
