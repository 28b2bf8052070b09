import { buffer } from "node:stream/consumers";
import yauzl from "yauzl";
import { LIMITS } from "../../model/limits.ts";
import { CaseError } from "../../model/validation/index.ts";
import { printable } from "../../model/wording.ts";
import { checkFileSize, fileError } from "../file-error.ts";

const MAX_PARTS = 2000;

/**
 * The parts of a workbook, by name. Sizes are checked as the archive declares them, before any is inflated;
 * yauzl then stops at the first byte past a declared size, so an archive gains nothing by lying.
 */
export async function unpack(bytes: Uint8Array): Promise<Map<string, Buffer>> {
  checkFileSize(bytes.length, LIMITS.fileBytes);
  const parts = new Map<string, Buffer>();
  try {
    const archive = await yauzl.fromBufferPromise(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
    if (archive.entryCount > MAX_PARTS)
      throw fileError("LIMIT_EXCEEDED", `The workbook has more than ${MAX_PARTS} parts.`);
    let unpackedBytes = 0;
    for await (const entry of archive.eachEntry()) {
      unpackedBytes += entry.uncompressedSize;
      if (unpackedBytes > LIMITS.unpackedBytes)
        throw fileError(
          "LIMIT_EXCEEDED",
          `The workbook unpacks to more than the limit of ${LIMITS.unpackedBytes / 2 ** 20} MiB.`,
        );
      parts.set(entry.fileName, await buffer(await archive.openReadStreamPromise(entry)));
    }
  } catch (error) {
    throw error instanceof CaseError ? error : damaged(error);
  }
  return parts;
}

export function damaged(cause: unknown): CaseError {
  const detail = printable(String(cause instanceof Error ? cause.message : cause).slice(0, 200));
  return fileError("INVALID_WORKBOOK", `The workbook is damaged (${detail}). Save it again as .xlsx.`);
}
