import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));

/** A file of the package that this test run compiled from today's source, such as "cli/main.js". */
export function compiled(path) {
  return join(process.env.TEST_RUN_FOLDER, "package/dist", path);
}
