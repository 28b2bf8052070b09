import { quote, suggestion } from "../model/wording.ts";

/** A request that does not fit its case, such as an edit of an unknown item. The message is meant for the planner. */
export class PlanningError extends Error {
  override readonly name = "PlanningError";
}

export function refuse(message: string): never {
  throw new PlanningError(message);
}

export function findNamed<T extends { name: string }>(items: T[] | undefined, name: string, noun: string): T {
  const known = items ?? [];
  const found = known.find((item) => item.name === name);
  if (found) return found;
  // An earlier edit may have removed an item's name.
  const names = known.flatMap((item) => item.name ?? []);
  return refuse(`No ${noun} is named ${quote(name)}.${suggestion(name, names)}`);
}
