import { readCaseFile, type ReadCaseOptions } from "../../formats/index.ts";
import { defineTask } from "../task-pool/task.ts";
import { decodeUpload, type Upload } from "./upload.ts";

/** Gives a valid file's warnings. The case stays here, since even to receive it would hold the server. */
export const validateFileTask = defineTask({
  module: import.meta.url,
  doing: "reading the case",
  readsUpload: true,
  async work({ content, options }: { content: Upload; options: ReadCaseOptions }) {
    const { warnings } = await readCaseFile(decodeUpload(content), options);
    return { warnings };
  },
});
