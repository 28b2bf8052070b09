import { buffer } from "node:stream/consumers";
import yauzl from "yauzl";
import { LIMITS } from "../../../model/limits.ts";
import { CaseError } from "../../../model/validation/index.ts";
import { grouped, printable } from "../../../model/wording.ts";
import { checkFileSize, fileError } from "../../file-error.ts";
import { DECK_LIMITS, type Entry } from "./deck-files.ts";

/** Whether an archive names a file that only a deck has. Names are stored as plain text, so a damaged one tells too. */
export function namesDeckFile(bytes: Uint8Array): boolean {
  const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");
  return (
    !text.includes("xl/workbook.xml") && /dessem\.arq|(entdados|dadvaz|hidr)\.dat|DS_(ONS|CCEE)_/i.test(text)
  );
}

/**
 * The files of an archive, each inflated in memory and only when asked for. yauzl refuses names that lead out of the
 * archive, and stops at the first byte past a declared size.
 */
export async function zipEntries(bytes: Uint8Array): Promise<Entry[]> {
  checkFileSize(bytes.length, LIMITS.fileBytes);
  const entries: Entry[] = [];
  try {
    const archive = await yauzl.fromBufferPromise(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
    if (archive.entryCount > DECK_LIMITS.entries)
      throw fileError("LIMIT_EXCEEDED", `The zip has more than ${grouped(DECK_LIMITS.entries)} files.`);
    for await (const entry of archive.eachEntry()) {
      const path = entry.fileName;
      const read = (): Promise<Buffer> =>
        archive
          .openReadStreamPromise(entry)
          .then(buffer)
          .catch((error) => Promise.reject(damaged(error, path)));
      if (!path.endsWith("/")) entries.push({ path, bytes: entry.uncompressedSize, read });
    }
  } catch (error) {
    throw error instanceof CaseError ? error : damaged(error);
  }
  if (entries.length > 0 && entries.every(({ path }) => /\.zip$/i.test(path)))
    throw fileError("INVALID_DECK", "The zip holds only other zips. Unpack it, and give one of them.");
  return entries;
}

function damaged(cause: unknown, path?: string): CaseError {
  const detail = printable(String(cause instanceof Error ? cause.message : cause).slice(0, 200));
  return fileError("INVALID_DECK", `The zip cannot be unpacked (${detail}).`, path && printable(path));
}
