import { type Rule, verifySchedule } from "../../model/verifier/index.ts";
import { contentHash } from "../../store/content-hash.ts";
import { loadCase } from "../../store/revisions/load-cases.ts";
import { loadSchedule } from "../../store/schedules/load-schedules.ts";
import { defineTask } from "../task-pool/task.ts";

interface VerifyRequest {
  runId: string;
  revisionId: string;
  /** Against another revision there can be a violation for each item and period, too many to send unasked. */
  listedPerRule: number;
}

/** Checks a run's stored schedule against any revision, and hashes both as they were read. */
export const verifyRunTask = defineTask({
  module: import.meta.url,
  doing: "verifying the schedule",
  async work({ runId, revisionId, listedPerRule }: VerifyRequest, { database }) {
    const source = await loadCase(await database(), revisionId);
    const schedule = await loadSchedule(await database(), runId);
    const { feasible, violations, cost, gap } = verifySchedule(source, schedule);
    const counts: Partial<Record<Rule, number>> = {};
    const listed = violations.filter(({ rule }) => (counts[rule] = (counts[rule] ?? 0) + 1) <= listedPerRule);
    return {
      feasible,
      listed,
      counts,
      cost,
      gap,
      caseHash: contentHash(source),
      scheduleHash: contentHash(schedule),
    };
  },
});
