import { ObjectType } from "type-graphql";
import {
  formatJson,
  WORKBOOK_MEDIA_TYPE,
  writeCaseWorkbook,
  writeScheduleCsv,
  writeScheduleWorkbook,
} from "../../formats/index.ts";
import type { Case } from "../../model/case.ts";
import type { Schedule } from "../../model/schedule.ts";
import { fold } from "../../model/wording.ts";
import { defineEnum, Prop } from "../schema-parts/decorators.ts";
import { type DecimalSeparator, separators } from "./file-input.ts";

export type CaseFormat = "JSON" | "WORKBOOK";
export type ScheduleFormat = CaseFormat | "CSV";

export const CaseFormatEnum = defineEnum<CaseFormat>("CaseFormat", "A kind of case file.", {
  JSON: "The case format.",
  WORKBOOK: "An Excel workbook that can be edited and imported again.",
});

export const ScheduleFormatEnum = defineEnum<ScheduleFormat>("ScheduleFormat", "A kind of schedule file.", {
  JSON: "The schedule format.",
  WORKBOOK: "An Excel workbook.",
  CSV: "A tidy table with one value a row.",
});

@ObjectType("File", { description: "A file to download." })
export class FileType {
  @Prop(() => String, "A name to save it under, of ASCII letters, digits and hyphens.") name!: string;
  @Prop(() => String, "Its media type.") mediaType!: string;
  @Prop(() => String, "Its bytes, in base64.") base64!: string;
}

const kinds: Record<ScheduleFormat, { extension: string; mediaType: string }> = {
  JSON: { extension: "json", mediaType: "application/json" },
  WORKBOOK: { extension: "xlsx", mediaType: WORKBOOK_MEDIA_TYPE },
  CSV: { extension: "csv", mediaType: "text/csv;charset=utf-8" },
};

function toFile(title: string, format: ScheduleFormat, content: string | Uint8Array): FileType {
  const stem =
    fold(title)
      .match(/[a-z0-9]+/g)
      ?.join("-") ?? "case";
  const { extension, mediaType } = kinds[format];
  return { name: `${stem}.${extension}`, mediaType, base64: Buffer.from(content).toString("base64") };
}

export function caseFile(source: Case, format: CaseFormat): FileType {
  return toFile(source.name, format, format === "JSON" ? formatJson(source) : writeCaseWorkbook(source));
}

export function scheduleFile(
  source: Case,
  schedule: Schedule,
  format: ScheduleFormat,
  separator: DecimalSeparator,
): FileType {
  const writers = {
    JSON: () => formatJson(schedule),
    WORKBOOK: () => writeScheduleWorkbook(source, schedule),
    CSV: () => writeScheduleCsv(source, schedule, { decimalSeparator: separators[separator] }),
  };
  return toFile(`${source.name} schedule`, format, writers[format]());
}
