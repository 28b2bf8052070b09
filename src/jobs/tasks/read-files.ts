import {
  loadSeries,
  type LoadSeriesOptions,
  readCaseFile,
  type ReadCaseOptions,
} from "../../formats/index.ts";
import type { Case } from "../../model/case.ts";
import { defineTask } from "../task-pool/task.ts";

type Content = string | Uint8Array;

export const readCaseTask = defineTask({
  module: import.meta.url,
  doing: "reading the case",
  readsUpload: true,
  work: ({ content, options }: { content: Content; options?: ReadCaseOptions }) =>
    readCaseFile(content, options),
});

export const loadSeriesTask = defineTask({
  module: import.meta.url,
  doing: "reading the series",
  readsUpload: true,
  work: ({ source, content, options }: { source: Case; content: Content; options: LoadSeriesOptions }) =>
    loadSeries(source, content, options),
});
