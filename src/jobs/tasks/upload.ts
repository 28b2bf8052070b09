import { InputError } from "../errors.ts";

/** A file as a client sent it. Its base64 is checked and decoded by the task that reads it. */
export type Upload = string | { base64: string };

export function decodeUpload(upload: Upload): string | Uint8Array {
  if (typeof upload === "string") return upload;
  // Node's decoder skips what is not base64, and would hand on a damaged file.
  if (/[^\w+/=\s-]/.test(upload.base64))
    throw new InputError('The file\'s base64 holds other characters. Is a "data:" prefix left?');
  return Buffer.from(upload.base64, "base64");
}
