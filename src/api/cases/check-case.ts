import { CaseError, type Problem } from "../../model/validation/index.ts";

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
