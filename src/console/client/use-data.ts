import { useEffect, useRef, useState } from "react";
import {
  type AnyVariables,
  type CombinedError,
  type TypedDocumentNode,
  useQuery,
  type UseQueryArgs,
} from "urql";
import { changeCount } from "./changes.ts";
import { useSignal } from "./signal.ts";

export interface Loading<Data> {
  data?: Data;
  error?: CombinedError;
  fetching: boolean;
  reload: () => void;
}

/**
 * Runs a query. It is run again after each change on the server for as long as `mayChange` holds, or it has failed.
 * A failed reload keeps the data that was on show.
 */
export function useData<Data, Variables extends AnyVariables>(
  query: TypedDocumentNode<Data, Variables>,
  variables: NoInfer<Variables>,
  mayChange: (data: Data) => boolean = () => true,
): Loading<Data> {
  const [result, reload] = useQuery({ query, variables } as UseQueryArgs<Variables, Data>);
  const { error, fetching, operation } = result;

  const [kept, keep] = useState<{ key?: number; data?: Data }>({});
  if (result.data && result.data !== kept.data) keep({ key: operation?.key, data: result.data });
  const data = result.data ?? (kept.key === operation?.key ? kept.data : undefined);

  // A change during a fetch waits for its end: the answer on its way may predate the change.
  const changes = useSignal(changeCount);
  const seenChanges = useRef(changes);
  const settled = data !== undefined && !error && !mayChange(data);
  useEffect(() => {
    if (fetching || seenChanges.current === changes) return;
    seenChanges.current = changes;
    if (!settled) reload();
  }, [changes, fetching, reload, settled]);

  return { data, error, fetching, reload: () => reload() };
}

/** For what never changes once stored: a revision, or a schedule. */
export const immutable = (): boolean => false;
