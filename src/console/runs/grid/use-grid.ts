import type { AnyVariables, TypedDocumentNode } from "urql";
import { immutable, type Loading, useData } from "../../client/use-data.ts";

interface OfRun<Grid> {
  run: { schedule: { grid: Grid | null } | null } | null;
}

export type GridOf<Data> = Data extends OfRun<infer Grid> ? NonNullable<Grid> : never;

/** Runs a query of a schedule's grid. A field that fails, as for an unknown name, takes the whole grid with it. */
export function useGrid<Data extends OfRun<object>, Variables extends AnyVariables>(
  query: TypedDocumentNode<Data, Variables>,
  variables: NoInfer<Variables>,
): Loading<GridOf<Data>> {
  const loading = useData(query, variables, immutable);
  return { ...loading, data: (loading.data?.run?.schedule?.grid ?? undefined) as GridOf<Data> | undefined };
}
