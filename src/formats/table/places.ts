import { type Validation, validateCase } from "../../model/validation/index.ts";
import { CaseError, type Findings, type Path, type Problem } from "../../model/validation/problem.ts";
import type { SeriesColumn } from "./read-series.ts";

/** Remembers which cell each part of a case came from, so that validation can point at the cell. */
export class Places {
  private readonly byPath = new Map<string, string | SeriesColumn>();

  set(path: Path, source: string | SeriesColumn): void {
    this.byPath.set(path.join("\0"), source);
  }

  /** Validates what was read. Throws `CaseError`. */
  validate(value: unknown, readingWarnings: Findings): Omit<Required<Validation>, "problems"> {
    const { case: valid, problems, warnings } = validateCase(value);
    if (!valid) throw new CaseError(problems.map((problem) => this.locate(problem)));
    return {
      case: valid,
      warnings: [...readingWarnings.list, ...warnings.map((warning) => this.locate(warning))],
    };
  }

  private locate(problem: Problem): Problem {
    const { path } = problem;
    for (let length = path.length; length > 0; length--) {
      const source = this.byPath.get(path.slice(0, length).join("\0"));
      if (typeof source === "string") return { ...problem, place: source };
      if (source) return { ...problem, place: source.placeAt(path[length] as number) ?? source.place };
    }
    return problem;
  }
}
