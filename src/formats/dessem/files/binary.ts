import { grouped, printable } from "../../../model/wording.ts";
import { fileError } from "../../file-error.ts";

export interface BinaryFile {
  name: string;
  bytes: Uint8Array;
}

/** The records of a file whose records all have one length. */
export function recordsOf({ name, bytes }: BinaryFile, recordBytes: number): DataView[] {
  if (bytes.length === 0 || bytes.length % recordBytes !== 0)
    throw fileError(
      "INVALID_RECORD",
      `The file has ${grouped(bytes.length)} bytes, but its records have ${grouped(recordBytes)} each. It is cut short, or was copied as text.`,
      `${printable(name)}, record ${Math.floor(bytes.length / recordBytes) + 1}`,
    );
  return Array.from(
    { length: bytes.length / recordBytes },
    (_, index) => new DataView(bytes.buffer, bytes.byteOffset + index * recordBytes, recordBytes),
  );
}

/** `record` counts from 1 and `offset` from 0; the place counts its bytes from 1, as columns are counted. */
export function bytePlace(file: string, record: number, offset: number, length: number): string {
  return `${printable(file)}, record ${record}, bytes ${offset + 1}-${offset + length}`;
}
