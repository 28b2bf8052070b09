import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { LIMITS } from "../model/limits.ts";
import type { Problem } from "../model/validation/index.ts";
import { quote } from "../model/wording.ts";
import { checkFileSize, fileError } from "./file-error.ts";

export interface TextOptions {
  /** For a file that is neither UTF-8 nor UTF-16. Without it such a file is read as Windows-1252, with a warning. */
  encoding?: string;
}

/** The one place where bytes become text. */
export function decodeText(
  input: string | Uint8Array,
  { encoding }: TextOptions = {},
  maxBytes: number = LIMITS.fileBytes,
): { text: string; warnings: Problem[] } {
  checkFileSize(typeof input === "string" ? Buffer.byteLength(input) : input.length, maxBytes);
  if (typeof input === "string") return { text: input.replace(/^\ufeff+/, ""), warnings: [] };
  if (encoding !== undefined && !(iconv.encodingExists(encoding) as boolean))
    throw fileError(
      "INVALID_SETTING",
      `The encoding ${quote(encoding)} is not known. Try utf-8, utf-16le or windows-1252.`,
    );

  const bytes = Buffer.from(input.buffer, input.byteOffset, input.length);
  const chosen = markedEncoding(bytes) ?? encoding ?? (isUtf8(bytes) ? "utf-8" : undefined);
  if (chosen !== undefined && /^utf-?8$/i.test(chosen)) {
    if (!isUtf8(bytes))
      throw fileError(
        "INVALID_TEXT",
        "The file is meant to be UTF-8, but holds bytes that are not. Save it again as UTF-8.",
      );
    return { text: bytes.toString().replace(/^\ufeff+/, ""), warnings: [] };
  }
  if (chosen === undefined) checkNotMixed(bytes);
  const text = iconv.decode(bytes, chosen ?? "windows-1252");
  if (chosen !== undefined) return { text, warnings: [] };
  const at = text.search(/[^\0-\x7f]/);
  const sample = text
    .slice(Math.max(0, at - 12), at + 12)
    .replace(/\s+/g, " ")
    .trim();
  const message = `The file is not UTF-8 and was read as Windows-1252, which gives ${quote(sample)}. If that is wrong, set the encoding.`;
  return { text, warnings: [{ code: "ENCODING_ASSUMED", path: [], place: "file", message }] };
}

/** UTF-8 with a few stray bytes is not Windows-1252: read as that, each of its accents would be garbled. */
function checkNotMixed(bytes: Buffer): void {
  const text = bytes.toString();
  const lengthOf = (pattern: RegExp): number => text.length - text.replace(pattern, "").length;
  if (lengthOf(/[\xa0-\xff\u2010-\u2026]+/g) < lengthOf(/\ufffd+/g)) return;
  const line = text.slice(0, text.indexOf("\ufffd")).replace(/[^\n]+/g, "").length + 1;
  throw fileError(
    "INVALID_TEXT",
    "The file is UTF-8 but for a byte on this line. Type the line again, or set the encoding.",
    `line ${line}`,
  );
}

/** From a byte-order mark, or from the zero bytes that wide encodings give an opening in ASCII. */
function markedEncoding(bytes: Buffer): string | undefined {
  const opening = bytes.toString("hex", 0, 4);
  if (opening.startsWith("efbbbf")) return "utf-8";
  if (/^(fffe|..00)0000/.test(opening)) return "utf-32le";
  if (/^0000(feff|00..)/.test(opening)) return "utf-32be";
  if (/^(fffe|..00)/.test(opening)) return "utf-16le";
  if (/^(feff|00..)/.test(opening)) return "utf-16be";
  return undefined;
}
