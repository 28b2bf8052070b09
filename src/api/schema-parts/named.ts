import { MaybeParam } from "./decorators.ts";

export type Names = string[] | null | undefined;

export function NamesParam(): ParameterDecorator {
  return MaybeParam("names", () => [String], "Keep only the items with these names.");
}

export function named<T extends { name: string }>(items: T[], names: Names): T[] {
  if (!names) return items;
  const wanted = new Set(names);
  return items.filter(({ name }) => wanted.has(name));
}
