import { caseFile, type CaseFormat, scheduleFile, type ScheduleFormat } from "../../formats/downloads.ts";
import { formatJson } from "../../formats/json.ts";
import { loadCase } from "../../store/revisions/load-cases.ts";
import { loadOrigin } from "../../store/schedules/load-origin.ts";
import { loadSchedule } from "../../store/schedules/load-schedules.ts";
import { defineTask } from "../task-pool/task.ts";

export const caseDocumentTask = defineTask({
  module: import.meta.url,
  doing: "writing the case as JSON",
  verbatim: true,
  work: async ({ revisionId }: { revisionId: string }, { database }) =>
    formatJson(await loadCase(await database(), revisionId)),
});

export const scheduleDocumentTask = defineTask({
  module: import.meta.url,
  doing: "writing the schedule as JSON",
  verbatim: true,
  work: async ({ runId }: { runId: string }, { database }) =>
    formatJson(await loadSchedule(await database(), runId)),
});

export const caseFileTask = defineTask({
  module: import.meta.url,
  doing: "writing the case's file",
  verbatim: true,
  async work({ revisionId, format }: { revisionId: string; format: CaseFormat }, { database }) {
    return caseFile(await loadCase(await database(), revisionId), format);
  },
});

interface ScheduleFileRequest {
  runId: string;
  revisionId: string;
  format: ScheduleFormat;
  decimalSeparator: "." | ",";
  wholeGrid?: boolean;
}

export const scheduleFileTask = defineTask({
  module: import.meta.url,
  doing: "writing the schedule's file",
  verbatim: true,
  async work({ runId, revisionId, format, ...options }: ScheduleFileRequest, { database }) {
    const source = await loadCase(await database(), revisionId);
    const schedule = await loadSchedule(await database(), runId);
    const origin = await loadOrigin(await database(), runId);
    return scheduleFile(source, schedule, format, { ...options, origin });
  },
});
