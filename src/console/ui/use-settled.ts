import { useEffect, useState } from "react";

/** Longer than a held key's repeat, and shorter than a person waits. */
const SETTLE_MS = 150;

/** A value once it has stopped changing, so that stepping through a list does not ask the server at each step. */
export function useSettled<T>(value: T): T {
  const [settled, settle] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => settle(value), SETTLE_MS);
    return () => clearTimeout(timer);
  }, [value]);
  return settled;
}
