import { isUtf8 } from "node:buffer";
import { CaseError } from "../../../model/validation/index.ts";
import { grouped, printable } from "../../../model/wording.ts";
import { fileError } from "../../file-error.ts";
import { decodeText } from "../../text.ts";

export const INDEX_FILE = "dessem.arq";

/** For scale, a week's renewables take about 30 MiB, and a network case 4 MiB. */
export const DECK_LIMITS = {
  entries: 2000,
  fileBytes: 64 * 2 ** 20,
  /** Of the files that are read. */
  totalBytes: 256 * 2 ** 20,
  linesInFile: 1_500_000,
} as const;

/** A file of a folder or an archive. It is read only if the deck needs it. */
export interface Entry {
  /** From the top of the folder or archive, with "/" between its parts. */
  path: string;
  bytes: number;
  read(): Promise<Uint8Array>;
}

function partsOf({ path }: Entry): { folder: string; name: string } {
  const cut = path.lastIndexOf("/") + 1;
  return { folder: path.slice(0, cut), name: path.slice(cut).toLowerCase() };
}

/** The files that stand beside the index, whatever the case of their names. No name can reach any other file. */
export class DeckFiles {
  private readonly entries = new Map<string, Entry[]>();
  private bytesRead = 0;

  constructor(entries: Entry[]) {
    const folders = new Set(
      entries.map(partsOf).flatMap(({ folder, name }) => (name === INDEX_FILE ? [folder] : [])),
    );
    if (folders.size === 0)
      throw fileError("MISSING_FILE", "A DESSEM deck needs this index of its files.", INDEX_FILE);
    if (folders.size > 1 && !folders.has(""))
      throw fileError(
        "INVALID_DECK",
        `It holds ${folders.size} decks, such as ${printable([...folders].sort()[0])}. Give one at a time.`,
      );
    const home = folders.has("") ? "" : [...folders][0];
    for (const entry of entries) {
      const { folder, name } = partsOf(entry);
      if (folder === home) this.entries.set(name, [...(this.entries.get(name) ?? []), entry]);
    }
  }

  has(name: string): boolean {
    return this.entries.has(name.toLowerCase());
  }

  async bytes(name: string): Promise<Uint8Array> {
    const [entry, twin] = this.entries.get(name.toLowerCase())!;
    const refuse = (code: string, message: string): CaseError => fileError(code, message, printable(name));
    if (twin) throw refuse("INVALID_DECK", "Two files have this name, letter case apart. Remove one.");
    if (entry.bytes > DECK_LIMITS.fileBytes)
      throw refuse(
        "LIMIT_EXCEEDED",
        `It is larger than the limit of ${DECK_LIMITS.fileBytes / 2 ** 20} MiB.`,
      );
    if ((this.bytesRead += entry.bytes) > DECK_LIMITS.totalBytes)
      throw refuse("LIMIT_EXCEEDED", `The deck passes the limit of ${DECK_LIMITS.totalBytes / 2 ** 20} MiB.`);
    return entry.read();
  }

  /** A file that is not UTF-8 throughout is Latin-1, whose columns are bytes as they are for DESSEM. */
  async lines(name: string): Promise<string[]> {
    const bytes = await this.bytes(name);
    let text: string;
    try {
      ({ text } = decodeText(bytes, isUtf8(bytes) ? {} : { encoding: "latin1" }, DECK_LIMITS.fileBytes));
    } catch (error) {
      if (!(error instanceof CaseError)) throw error;
      throw new CaseError(error.problems.map((problem) => ({ ...problem, place: printable(name) })));
    }
    // Editors of the DOS era end a file with Ctrl-Z.
    const end = text.endsWith("\x1a") ? -1 : undefined;
    const lines = text.slice(0, end).split(/\r\n?|\n/, DECK_LIMITS.linesInFile + 1);
    if (lines.length > DECK_LIMITS.linesInFile)
      throw fileError(
        "LIMIT_EXCEEDED",
        `It has more than ${grouped(DECK_LIMITS.linesInFile)} lines.`,
        printable(name),
      );
    return lines;
  }
}
