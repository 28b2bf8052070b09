import { type LoadSeriesOptions, readForecasts } from "../../formats/index.ts";
import { loadCase } from "../../store/revisions/load-cases.ts";
import { defineTask } from "../task-pool/task.ts";
import { decodeUpload, type Upload } from "./upload.ts";

interface ForecastsRequest {
  revisionId: string;
  content: Upload;
  options: LoadSeriesOptions;
}

export const readForecastsTask = defineTask({
  module: import.meta.url,
  doing: "reading the forecasts",
  readsUpload: true,
  work: async ({ revisionId, content, options }: ForecastsRequest, { database }) =>
    readForecasts(await loadCase(await database(), revisionId), decodeUpload(content), options),
});
