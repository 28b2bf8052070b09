import {
  formatJson,
  WORKBOOK_MEDIA_TYPE,
  writeCaseWorkbook,
  writeScheduleCsv,
  writeScheduleWorkbook,
} from "../../formats/index.ts";
import type { Schedule } from "../../model/schedule.ts";
import { fold } from "../../model/wording.ts";
import type { Database } from "../../store/database/index.ts";
import { notFound } from "../../store/errors.ts";
import { loadCase } from "../../store/revisions/load-cases.ts";
import { loadSchedules } from "../../store/schedules/load-schedules.ts";
import { defineTask } from "../task-pool/task.ts";

export type CaseFormat = "JSON" | "WORKBOOK";
export type ScheduleFormat = CaseFormat | "CSV";

export interface WrittenFile {
  name: string;
  mediaType: string;
  base64: string;
}

const kinds: Record<ScheduleFormat, { extension: string; mediaType: string }> = {
  JSON: { extension: "json", mediaType: "application/json" },
  WORKBOOK: { extension: "xlsx", mediaType: WORKBOOK_MEDIA_TYPE },
  CSV: { extension: "csv", mediaType: "text/csv;charset=utf-8" },
};

function toFile(title: string, format: ScheduleFormat, content: string | Uint8Array): WrittenFile {
  const stem =
    fold(title)
      .match(/[a-z0-9]+/g)
      ?.join("-") ?? "case";
  const { extension, mediaType } = kinds[format];
  return { name: `${stem}.${extension}`, mediaType, base64: Buffer.from(content).toString("base64") };
}

async function loadSchedule(database: Database, runId: string): Promise<Schedule> {
  const [schedule] = await loadSchedules(database, [runId]);
  return schedule ?? notFound("schedule", runId);
}

export const caseDocumentTask = defineTask({
  module: import.meta.url,
  doing: "writing the case as JSON",
  work: async ({ revisionId }: { revisionId: string }, { database }) =>
    formatJson(await loadCase(await database(), revisionId)),
});

export const scheduleDocumentTask = defineTask({
  module: import.meta.url,
  doing: "writing the schedule as JSON",
  work: async ({ runId }: { runId: string }, { database }) =>
    formatJson(await loadSchedule(await database(), runId)),
});

export const caseFileTask = defineTask({
  module: import.meta.url,
  doing: "writing the case's file",
  async work({ revisionId, format }: { revisionId: string; format: CaseFormat }, { database }) {
    const source = await loadCase(await database(), revisionId);
    return toFile(source.name, format, format === "JSON" ? formatJson(source) : writeCaseWorkbook(source));
  },
});

interface ScheduleFileRequest {
  runId: string;
  revisionId: string;
  format: ScheduleFormat;
  decimalSeparator: "." | ",";
}

export const scheduleFileTask = defineTask({
  module: import.meta.url,
  doing: "writing the schedule's file",
  async work({ runId, revisionId, format, decimalSeparator }: ScheduleFileRequest, { database }) {
    const source = await loadCase(await database(), revisionId);
    const schedule = await loadSchedule(await database(), runId);
    const writers = {
      JSON: () => formatJson(schedule),
      WORKBOOK: () => writeScheduleWorkbook(source, schedule),
      CSV: () => writeScheduleCsv(source, schedule, { decimalSeparator }),
    };
    return toFile(`${source.name} schedule`, format, await writers[format]());
  },
});
