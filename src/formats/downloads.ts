import type { Case } from "../model/case.ts";
import { LIMITS } from "../model/limits.ts";
import type { Schedule } from "../model/schedule.ts";
import { scheduleCsvBytes, type ScheduleCsvOptions } from "./csv/write-schedule.ts";
import { writeDessemZip } from "./dessem/results/index.ts";
import { originSlug, slug } from "./hand-over.ts";
import { formatJson } from "./json.ts";
import { writeCaseWorkbook } from "./workbook/write-case.ts";
import { writeScheduleWorkbook } from "./workbook/write-schedule.ts";
import { WORKBOOK_MEDIA_TYPE } from "./workbook/write-xlsx.ts";

// Plain data in and out, so that another thread or process can do the work.

export type CaseFormat = "JSON" | "WORKBOOK";
export type ScheduleFormat = CaseFormat | "CSV" | "DESSEM";

export interface Download {
  name: string;
  mediaType: string;
  base64: string;
}

const KINDS: Record<ScheduleFormat, { extension: string; mediaType: string }> = {
  JSON: { extension: "json", mediaType: "application/json" },
  WORKBOOK: { extension: "xlsx", mediaType: WORKBOOK_MEDIA_TYPE },
  CSV: { extension: "csv", mediaType: "text/csv;charset=utf-8" },
  DESSEM: { extension: "zip", mediaType: "application/zip" },
};

function download(stem: string, format: ScheduleFormat, content: string | Uint8Array): Download {
  const { extension, mediaType } = KINDS[format];
  const bytes =
    typeof content === "string"
      ? Buffer.from(content)
      : Buffer.from(content.buffer, content.byteOffset, content.length);
  return { name: `${stem}.${extension}`, mediaType, base64: bytes.toString("base64") };
}

export function caseFile(source: Case, format: CaseFormat): Download {
  const content = format === "JSON" ? formatJson(source) : writeCaseWorkbook(source);
  return download(slug(source.name, LIMITS.nameLength) || "case", format, content);
}

/** JSON and DESSEM's tables have fixed layouts, and carry their origin in the name alone. */
export function scheduleFile(
  source: Case,
  schedule: Schedule,
  format: ScheduleFormat,
  { decimalSeparator, origin, wholeGrid }: ScheduleCsvOptions = {},
): Download {
  const writers = {
    JSON: () => formatJson(schedule),
    WORKBOOK: () => writeScheduleWorkbook(source, schedule, { origin, wholeGrid }),
    CSV: () => scheduleCsvBytes(source, schedule, { decimalSeparator, origin, wholeGrid }),
    DESSEM: () => writeDessemZip(source, schedule),
  };
  const stem = [slug(source.name), "schedule", origin && originSlug(origin)].filter(Boolean).join("-");
  return download(stem, format, writers[format]());
}
