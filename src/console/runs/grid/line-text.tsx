import type { ReactNode } from "react";
import type { Enum } from "../../client/graphql.ts";
import { TOLERANCE } from "../../charts/statistics.ts";
import { NONE, percent } from "../../text/numbers.ts";

const tones: Record<Enum<"LineStatus">, string> = {
  OVERLOADED: "bad",
  AT_RATING: "warn",
  FREE: "idle",
  OUT: "idle",
};

export const LINE_STATUSES = Object.keys(tones) as Enum<"LineStatus">[];

/** A line below its rating gets its price from a limit on its flow. */
export function PricedLineStatus({ mw, maxMw }: { mw: number; maxMw: number | null }): ReactNode {
  const excessMw = Math.abs(mw) - (maxMw ?? Infinity);
  if (excessMw > TOLERANCE) return <span className="status bad">Overloaded</span>;
  return <span className="status warn">{excessMw < -TOLERANCE ? "In a limit" : "At rating"}</span>;
}

/** A line's name is often a code, and its ends say where it is. */
export function LineName({ name, from, to }: { name: ReactNode; from: string; to: string }): ReactNode {
  return (
    <span className="wraps name">
      {name} <small className="ends">{`${from} → ${to}`}</small>
    </span>
  );
}

/** The bar's track is the rating. */
export function Loading({ share, status }: { share: number | null; status: Enum<"LineStatus"> }): ReactNode {
  if (share === null) return NONE;
  return (
    <span className={`loading ${tones[status]}`}>
      {status === "OVERLOADED" && share < 1.005 && "> "}
      {percent(share, 0)}
      <span aria-hidden>
        <i style={{ width: `${100 * Math.min(share, 1)}%` }} />
      </span>
    </span>
  );
}
