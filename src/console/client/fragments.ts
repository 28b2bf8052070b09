import { graphql, type ResultOf } from "./graphql.ts";

export const CaseFrame = graphql(`
  fragment CaseFrame on Case {
    currency
    horizon {
      periods
      periodMinutes
      durationsMinutes
      start
    }
  }
`);

/** What every chart of a case needs. */
export interface Frame {
  horizon: ResultOf<typeof CaseFrame>["horizon"];
  money: string;
}

export function moneyOf({ currency }: { currency: string | null }): string {
  return currency || "$";
}

export function frameOf(fields: ResultOf<typeof CaseFrame>): Frame {
  return { horizon: fields.horizon, money: moneyOf(fields) };
}

export interface RevisionView extends Frame {
  revisionId: string;
  /** The editor's address for an item; absent where the caller cannot edit this revision. */
  editHref?: (list: string, name: string) => string;
}

export interface RunView extends Frame {
  runId: string;
  subsystems: string[];
  hasGrid: boolean;
  /** The address of a view of the revision that was run, or that its study varied. */
  scenarioHref: (view: string, query?: Record<string, string>) => string;
}
