import { graphql, type ResultOf } from "./graphql.ts";

export const CaseFrame = graphql(`
  fragment CaseFrame on Case {
    currency
    horizon {
      periods
      periodMinutes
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
}

export interface RunView extends Frame {
  runId: string;
}
