import { LIMITS } from "../limits.ts";
import { counted, grouped, printable, quote } from "../wording.ts";

export type Path = (string | number)[];

/** Adds a warning at a path within one item. */
export type Warn = (code: string, keys: Path, message: string) => void;

/** A fault in a file, or a warning about it. */
export interface Problem {
  /** Stable, such as UNKNOWN_FIELD; docs/formats.md lists them. */
  code: string;
  /** Keys and indices from the top of the case; empty where the fault is the file's. */
  path: Path;
  /** Where to look: the path as text, a line or a cell. */
  place: string;
  /** The name of the item at that place. */
  item?: string;
  message: string;
  /** How many records or findings it stands for, where that is more than a single place. */
  count?: number;
}

/** Warnings of what an import left out. They stay with the case, since validating it again cannot find them. */
export function isImportNote({ code }: Problem): boolean {
  return code === "SKIPPED" || code === "APPROXIMATED" || code === "UNKNOWN_RECORD";
}

/** Enough to recognise the items of a kind of warning in one line. */
const ITEMS_NAMED = 3;

/** One for each code: the first of its kind, which counts the others and names some. Import notes stay apart. */
export function groupProblems(problems: readonly Problem[]): Problem[] {
  const kinds = new Map<string | Problem, Problem[]>();
  for (const problem of problems) {
    const key = isImportNote(problem) ? problem : problem.code;
    if (!kinds.get(key)?.push(problem)) kinds.set(key, [problem]);
  }
  return [...kinds.values()].map(([first, ...others]) => {
    if (others.length === 0) return first;
    const names = [...new Set(others.map(({ item, place }) => item ?? place))];
    const shown = `${names.slice(0, ITEMS_NAMED).join("; ")}${names.length > ITEMS_NAMED ? "; ..." : ""}`;
    const message = `${first.message} And ${grouped(others.length)} more of this kind (${shown}).`;
    return { ...first, message, count: others.length + 1 };
  });
}

export function placeOf(path: Path): string {
  const steps = path.map((key) => {
    if (typeof key === "number") return `[${key}]`;
    return /^[A-Za-z_$][\w$]{0,79}$/.test(key) ? `.${key}` : `[${quote(key)}]`;
  });
  return steps.join("").replace(/^\./, "") || "top level";
}

export function formatProblem({ place, item, message }: Problem): string {
  return `${place}${item === undefined ? "" : ` (${item})`}: ${message}`;
}

/** Input that cannot be used, with every reason found. */
export class CaseError extends Error {
  override readonly name = "CaseError";
  readonly problems: Problem[];

  constructor(problems: Problem[]) {
    const lines = problems.slice(0, 10).map(formatProblem);
    if (problems.length > lines.length) lines.push(`... and ${problems.length - lines.length} more.`);
    super(
      problems.length === 1 ? lines[0] : [`${counted(problems.length, "problem")}:`, ...lines].join("\n  "),
    );
    this.problems = problems;
  }
}

/** Collects the problems of one document, and names each one's item from the document itself. */
export class Findings {
  readonly list: Problem[] = [];
  private readonly document: unknown;

  constructor(document?: unknown) {
    this.document = document;
  }

  get isFull(): boolean {
    return this.list.length > LIMITS.problems;
  }

  add(code: string, path: Path, message: string, place = placeOf(path)): void {
    if (this.isFull) return;
    if (this.list.length === LIMITS.problems) {
      const note = `Only the first ${LIMITS.problems} findings are listed.`;
      this.list.push({ code: "TOO_MANY", path: [], place: placeOf([]), message: note });
      return;
    }
    const item = itemAt(this.document, path);
    // A path is stored and sent with its problem, so an unknown key in it must be storable text too.
    const cleanPath = path.map((key) => (typeof key === "string" ? cleanName(key) : key));
    this.list.push({ code, path: cleanPath, place, ...(item && { item }), message });
  }

  throwIfAny(): void {
    if (this.list.length > 0) throw new CaseError(this.list);
  }
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function cleanName(name: string): string {
  return printable(name.slice(0, LIMITS.nameLength));
}

function itemAt(document: unknown, path: Path): string {
  const names: string[] = [];
  let node = document;
  for (const key of path) {
    node = (node as Record<string | number, unknown> | null | undefined)?.[key];
    if (typeof key !== "number" || !isRecord(node)) continue;
    const { name, from, to } = node;
    if (typeof name === "string") names.push(cleanName(name));
    else if (typeof from === "string" && typeof to === "string") names.push(cleanName(`${from} → ${to}`));
  }
  return names.join(" / ");
}
