import { type LoadSeriesOptions, readForecasts } from "../../formats/index.ts";
import type { Case } from "../../model/case.ts";
import { defineTask } from "../task-pool/task.ts";

export const readForecastsTask = defineTask({
  module: import.meta.url,
  doing: "reading the forecasts",
  readsUpload: true,
  work: ({
    source,
    content,
    options,
  }: {
    source: Case;
    content: string | Uint8Array;
    options: LoadSeriesOptions;
  }) => readForecasts(source, content, options),
});
