import { readdir, readFile, stat } from "node:fs/promises";
import { join } from "node:path";
import { grouped } from "../../../model/wording.ts";
import { fileError } from "../../file-error.ts";
import { DECK_LIMITS, type Entry, INDEX_FILE } from "./deck-files.ts";

/** The files of a folder; if it has no index, those of the folders just inside it, as unpacking a zip leaves them. */
export async function folderEntries(root: string): Promise<Entry[]> {
  const { files, folders } = await list(root, "");
  if (files.some(({ path }) => path.toLowerCase() === INDEX_FILE)) return files;
  for (const folder of folders) {
    const inner = await list(root, `${folder}/`).catch(() => undefined);
    if (inner?.files.some(({ path }) => path.toLowerCase().endsWith(`/${INDEX_FILE}`)))
      files.push(...inner.files);
  }
  return files;
}

async function list(root: string, prefix: string): Promise<{ files: Entry[]; folders: string[] }> {
  const names = await readdir(join(root, prefix));
  if (names.length > DECK_LIMITS.entries)
    throw fileError("LIMIT_EXCEEDED", `The folder has more than ${grouped(DECK_LIMITS.entries)} files.`);
  const files: Entry[] = [];
  const folders: string[] = [];
  for (const name of names) {
    const path = prefix + name;
    const found = await stat(join(root, path)).catch(() => undefined);
    if (found?.isFile()) files.push({ path, bytes: found.size, read: () => readFile(join(root, path)) });
    else if (found?.isDirectory()) folders.push(path);
  }
  return { files, folders };
}
