import { CaseError, type Problem } from "../../src/model/validation/index.ts";

/** The problems with which a reader refuses its input. Throws if it does not refuse. */
export async function problemsOf(read: () => unknown): Promise<Problem[]> {
  try {
    await read();
  } catch (error) {
    if (error instanceof CaseError) return error.problems;
    throw error;
  }
  throw new Error("The input was accepted.");
}

/** Sets the value at a place such as "reservoirs[0].name", or removes it if the value is undefined. */
export function edited<T>(document: T, edits: Record<string, unknown>): T {
  for (const [place, value] of Object.entries(edits)) {
    const keys = place.split(/[.[\]]+/).filter(Boolean);
    const last = keys.pop()!;
    const owner = keys.reduce((node, key) => node[key], document);
    if (value === undefined) delete owner[last];
    else owner[last] = value;
  }
  return document;
}
