import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { zipSync } from "fflate";
import { readDeck } from "../../src/formats/dessem/index.ts";

export const EXAMPLE_DECK = fileURLToPath(new URL("../../examples/deck", import.meta.url));

export type DeckEdit = Uint8Array | string | null | ((text: string) => string);

/** The example deck's files by name. An edit replaces a file, removes it (null), or rewrites its text. */
export function exampleDeckFiles(edits: Record<string, DeckEdit> = {}): Record<string, Uint8Array> {
  const files = Object.fromEntries(
    readdirSync(EXAMPLE_DECK).map((name) => [name, readFileSync(join(EXAMPLE_DECK, name))]),
  );
  for (const [name, edit] of Object.entries(edits)) {
    const content = typeof edit === "function" ? edit(files[name].toString("latin1")) : edit;
    if (typeof edit === "function" && content === files[name].toString("latin1"))
      throw new Error(`The edit leaves ${name} as it was.`);
    if (content === null) delete files[name];
    else files[name] = typeof content === "string" ? Buffer.from(content, "latin1") : Buffer.from(content);
  }
  return files;
}

export function exampleDeckZip(edits: Record<string, DeckEdit> = {}): Uint8Array {
  return zipSync(exampleDeckFiles(edits), { level: 1 });
}

/** Reads the example deck, edited, with no archive or folder between. */
export function readExampleDeck(edits: Record<string, DeckEdit> = {}, options = {}) {
  const files = Object.entries(exampleDeckFiles(edits));
  return readDeck(
    files.map(([path, bytes]) => ({ path, bytes: bytes.length, read: async () => bytes })),
    options,
  );
}

/** The number of the first line of one of the example's files that matches. */
export function lineOf(name: string, pattern: RegExp): number {
  return (
    readFileSync(join(EXAMPLE_DECK, name), "latin1")
      .split("\n")
      .findIndex((line) => pattern.test(line)) + 1
  );
}
