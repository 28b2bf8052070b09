import { LIMITS } from "../../model/limits.ts";
import { CaseError, type Problem } from "../../model/validation/index.ts";
import { printable } from "../../model/wording.ts";

/** The kind of record that a note is about. */
export interface RecordKind {
  file: string;
  record: string;
}

/** What reading a deck finds: faults, which end it, and notes on what the case does not hold as the deck has it. */
export class Report {
  private readonly faults: Problem[] = [];
  private readonly notes = new Map<string, Problem>();

  fault(code: string, place: string, message: string, item?: string): void {
    this.faults.push({ code, path: [], place: printable(place), ...(item && { item }), message });
    if (this.faults.length >= LIMITS.problems) this.throwIfAny();
  }

  throwIfAny(): void {
    if (this.faults.length > 0) throw new CaseError(this.faults);
  }

  skipped(kind: RecordKind, message: string, count = 1): void {
    this.note("SKIPPED", kind, message, count);
  }

  approximated(kind: RecordKind, message: string, count = 1): void {
    this.note("APPROXIMATED", kind, message, count);
  }

  /** A kind is listed once, with the line of its first record. */
  unknown(kind: RecordKind, line: number): void {
    const key = `${kind.file}\n${kind.record}`;
    this.note("UNKNOWN_RECORD", kind, `Not known, and left out. The first is on line ${line}.`, 1, key);
  }

  warn(code: string, place: string, message: string): void {
    if (this.notes.size < LIMITS.problems)
      this.notes.set(`${place}\n${message}`, { code, path: [], place: printable(place), message });
  }

  /** By file, and within a file in the order found. */
  get warnings(): Problem[] {
    return [...this.notes.values()].sort((a, b) => Number(a.place > b.place) - Number(a.place < b.place));
  }

  private note(
    code: string,
    { file, record }: RecordKind,
    message: string,
    count: number,
    key = [code, file, record, message].join("\n"),
  ): void {
    if (count === 0) return;
    const known = this.notes.get(key);
    if (known) known.count! += count;
    else if (code === "UNKNOWN_RECORD" && this.notes.size >= LIMITS.problems / 2)
      this.fault("INVALID_RECORD", file, "The file has too many unknown records to be a deck's.");
    else
      this.notes.set(key, {
        code,
        path: [],
        place: printable(file),
        item: printable(record),
        count,
        message,
      });
  }
}
