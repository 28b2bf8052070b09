// To send an upload of 32 MB as one message, the server's thread would copy it three times in a row. So the long
// texts of a task's input go ahead of it in pieces, and the child puts them back.

const PIECE_CHARACTERS = 2 ** 18;
/** An upload is a field of the input, or a field of one. */
const DEPTH = 2;

type Fields = Record<string, unknown>;

export interface InputPiece {
  path: string[];
  text: string;
}

/** V8 joins strings lazily, and copies the whole in one go at the first look inside. Its slices spare that copy. */
export interface JoinedText {
  text: string;
  slices: string[];
  /** Whether PostgreSQL can store it, as found slice by slice. */
  storable: boolean;
}

/** The input with each long text left empty, and those texts. */
export function takeLongTexts(input: unknown, path: string[] = []): { rest: unknown; texts: InputPiece[] } {
  if (typeof input === "string" && input.length > PIECE_CHARACTERS && path.length > 0)
    return { rest: "", texts: [{ path, text: input }] };
  if (path.length === DEPTH || typeof input !== "object" || input === null || Array.isArray(input))
    return { rest: input, texts: [] };
  const fields = Object.entries(input).map(([key, value]) => ({
    key,
    ...takeLongTexts(value, [...path, key]),
  }));
  const texts = fields.flatMap((field) => field.texts);
  return {
    rest: texts.length === 0 ? input : Object.fromEntries(fields.map(({ key, rest }) => [key, rest])),
    texts,
  };
}

export function* inPieces(texts: InputPiece[], joined: JoinedText[] = []): Generator<InputPiece> {
  for (const { path, text } of texts)
    for (const slice of joined.find((each) => each.text === text)?.slices ?? slicesOf(text))
      yield { path, text: slice };
}

function* slicesOf(text: string): Generator<string> {
  for (let start = 0; start < text.length; start += PIECE_CHARACTERS)
    yield text.slice(start, start + PIECE_CHARACTERS);
}

/** In the child. */
export function putBack(input: unknown, pieces: InputPiece[]): void {
  for (const { path, text } of pieces) {
    const owner = path.slice(0, -1).reduce((fields, key) => fields[key] as Fields, input as Fields);
    owner[path[path.length - 1]] += text;
  }
}
