import { Refusal } from "../refusal.ts";

export const MAX_NESTING = 64;
/** Parsed, a value takes some twenty times the bytes of its shortest text. */
export const MAX_JSON_VALUES = 1_000_000;

const [COMMA, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from(",[]{}");

/** Checks a request's bytes before they are parsed, since the parsing is what would use up the memory. */
export class JsonLimits {
  private nesting = 0;
  private values = 0;

  /** Takes each byte that is not in a string. */
  count(byte: number): void {
    if (byte === CLOSE_LIST || byte === CLOSE_OBJECT) this.nesting--;
    if (byte !== COMMA && byte !== OPEN_LIST && byte !== OPEN_OBJECT) return;
    if (byte !== COMMA && ++this.nesting > MAX_NESTING) {
      throw new Refusal(
        "NESTING_TOO_DEEP",
        `The request's JSON is nested more than ${MAX_NESTING} levels deep.`,
      );
    }
    if (++this.values > MAX_JSON_VALUES) {
      throw new Refusal("BODY_TOO_LARGE", `The request's JSON holds more than ${MAX_JSON_VALUES} values.`);
    }
  }
}
