import { useSearchParams } from "wouter";

type Changes = Record<string, string | undefined>;

/** A view's choices live in its address, so that a link or a reload shows the same. An empty value is dropped. */
export function useAddress(): [
  Partial<Record<string, string>>,
  (changes: Changes, history?: "push") => void,
] {
  const [params, setParams] = useSearchParams();
  function change(changes: Changes, history?: "push"): void {
    const entries = Object.entries({
      ...Object.fromEntries(new URLSearchParams(location.search)),
      ...changes,
    });
    setParams(
      entries.filter((entry): entry is [string, string] => Boolean(entry[1])),
      { replace: !history },
    );
  }
  return [Object.fromEntries(params), change];
}

export function withQuery(path: string, query: Record<string, string>): string {
  return `${path}?${new URLSearchParams(query)}`.replace(/\?$/, "");
}
