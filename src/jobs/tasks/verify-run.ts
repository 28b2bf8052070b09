import { verifySchedule } from "../../model/verifier/index.ts";
import { contentHash } from "../../store/content-hash.ts";
import { notFound } from "../../store/errors.ts";
import { loadCase } from "../../store/revisions/load-cases.ts";
import { loadSchedules } from "../../store/schedules/load-schedules.ts";
import { defineTask } from "../task-pool/task.ts";

/** Checks a run's stored schedule against any revision, and hashes both as they were read. */
export const verifyRunTask = defineTask({
  module: import.meta.url,
  doing: "verifying the schedule",
  async work({ runId, revisionId }: { runId: string; revisionId: string }, { database }) {
    const source = await loadCase(await database(), revisionId);
    const [schedule = notFound("schedule", runId)] = await loadSchedules(await database(), [runId]);
    return {
      ...verifySchedule(source, schedule),
      caseHash: contentHash(source),
      scheduleHash: contentHash(schedule),
    };
  },
});
