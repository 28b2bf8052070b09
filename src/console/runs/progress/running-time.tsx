import { type ReactNode, useEffect, useState } from "react";
import { duration } from "../../text/numbers.ts";
import type { Iteration } from "./use-iterations.ts";

/** Counts on from the last iteration, so that a long step does not look like a hang. */
export function RunningTime({ since: { createdAt, elapsedSeconds } }: { since: Iteration }): ReactNode {
  const [nowMs, setNowMs] = useState(Date.now);
  useEffect(() => {
    const timer = setInterval(() => setNowMs(Date.now()), 1000);
    return () => clearInterval(timer);
  }, []);
  return duration(elapsedSeconds + Math.max(0, nowMs - Date.parse(createdAt)) / 1000);
}
