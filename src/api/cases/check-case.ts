import { CaseError, type Problem, validateCase } from "../../model/validation/index.ts";
import type { CheckedCase } from "../../store/revisions/insert-revision.ts";

export function checkCase(draft: unknown): CheckedCase {
  const { case: valid, problems, warnings } = validateCase(draft);
  if (!valid) throw new CaseError(problems);
  return { case: valid, warnings };
}

/** Turns a refused case into data, for the fields that return problems typed. */
export async function catchingProblems<T extends object>(
  work: () => Promise<T>,
): Promise<Partial<T> & { problems: Problem[] }> {
  try {
    return { ...(await work()), problems: [] };
  } catch (error) {
    if (error instanceof CaseError) return { ...({} as Partial<T>), problems: error.problems };
    throw error;
  }
}
