import { ObjectType } from "type-graphql";
import type { CaseFormat, Download, ScheduleFormat } from "../../formats/downloads.ts";
import { defineEnum, Prop } from "../schema-parts/decorators.ts";

export type { CaseFormat, ScheduleFormat };

export const CaseFormatEnum = defineEnum<CaseFormat>("CaseFormat", "A kind of case file.", {
  JSON: "The case format.",
  WORKBOOK: "An Excel workbook that can be edited and imported again.",
});

export const ScheduleFormatEnum = defineEnum<ScheduleFormat>("ScheduleFormat", "A kind of schedule file.", {
  JSON: "The schedule format.",
  WORKBOOK: "An Excel workbook.",
  CSV: "A tidy table with one value a row.",
  DESSEM: "A zip of DESSEM's result tables: pdo_sist, pdo_cmosist and pdo_oper_term.",
});

@ObjectType("File", { description: "A file to download." })
export class FileType implements Download {
  @Prop(() => String, "A name to save it under, of ASCII letters, digits and hyphens.") name!: string;
  @Prop(() => String, "Its media type.") mediaType!: string;
  @Prop(() => String, "Its bytes, in base64.") base64!: string;
}
