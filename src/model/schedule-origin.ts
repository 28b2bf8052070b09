/** Where a stored schedule came from, so that a file that is handed on can be told from any other. */
export interface ScheduleOrigin {
  runId: string;
  runNumber: number;
  scenario?: string;
  /** For a variation, that of the revision which it varies. */
  revisionNumber?: number;
  /** The name of the study's variation, if the run is one. */
  variation?: string;
  author: string;
  /** ISO 8601. */
  finishedAt: string;
  tags?: string[];
  caseHash?: string;
  scheduleHash: string;
}
