import { randomUUID } from "node:crypto";

// A schedule's file can be a text of 100 MB. To decode it from the child, encode it as JSON and again as UTF-8
// would each block the server's thread. So the child sends it in pieces that are ready for the wire, the result
// holds a token in its place, and the transport writes the pieces where it finds the token.

const PIECE_CHARACTERS = 2 ** 18;
const TOKEN_PREFIX = "cascata-long-text-";
const TOKEN = new RegExp(`(${TOKEN_PREFIX}[0-9a-f-]{36})`);

export interface TextPiece {
  token: string;
  /** UTF-8 of the inside of a JSON string. */
  bytes: Uint8Array;
}

/** In the child: sends the output, or those of its own fields, that are long texts, and returns it with tokens. */
export async function sendLongTexts(
  output: unknown,
  send: (piece: TextPiece) => Promise<void>,
): Promise<unknown> {
  async function replace(value: unknown): Promise<unknown> {
    if (typeof value !== "string" || value.length <= PIECE_CHARACTERS) return value;
    const token = TOKEN_PREFIX + randomUUID();
    for (let start = 0; start < value.length; start += PIECE_CHARACTERS) {
      // Halves of a surrogate pair that a cut parts are each escaped, and join again when they are parsed.
      const json = JSON.stringify(value.slice(start, start + PIECE_CHARACTERS));
      await send({ token, bytes: Buffer.from(json).subarray(1, -1) });
    }
    return token;
  }
  if (typeof output !== "object" || output === null) return replace(output);
  const replaced: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(output)) replaced[key] = await replace(value);
  return replaced;
}

/** In the server: the long texts of one operation's result. */
export class LongTexts {
  byteCount = 0;
  private readonly pieces = new Map<string, Uint8Array[]>();

  add({ token, bytes }: TextPiece): void {
    if (!this.pieces.has(token)) this.pieces.set(token, []);
    this.pieces.get(token)?.push(bytes);
    this.byteCount += bytes.length;
  }

  /** The bytes of a JSON text with each token replaced. Undefined if it holds none of these. */
  spliceInto(json: string): Uint8Array[] | undefined {
    if (this.pieces.size === 0) return undefined;
    const parts = json.split(TOKEN);
    if (!parts.some((part) => this.pieces.has(part))) return undefined;
    return parts.flatMap((part) => this.pieces.get(part) ?? [Buffer.from(part)]);
  }
}
