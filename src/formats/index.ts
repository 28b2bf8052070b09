export type { ScheduleOrigin } from "../model/schedule-origin.ts";
export { type SeriesKind, seriesKinds } from "../model/series-kinds.ts";
export {
  type Forecast,
  type LoadedSeries,
  loadSeries,
  type LoadSeriesOptions,
  readForecasts,
} from "./csv/load-series.ts";
export { writeScheduleCsv } from "./csv/write-schedule.ts";
export { writeDessemTables, writeDessemZip } from "./dessem/results/index.ts";
export { formatJson } from "./json.ts";
export { parseCase, type ReadCase, readCaseFile, readCaseFolder, type ReadCaseOptions } from "./read-case.ts";
export { parseSchedule } from "./read-schedule.ts";
export type { TableOptions } from "./table/sheet.ts";
export { writeCaseWorkbook } from "./workbook/write-case.ts";
export { writeScheduleWorkbook } from "./workbook/write-schedule.ts";
export { WORKBOOK_MEDIA_TYPE } from "./workbook/write-xlsx.ts";
