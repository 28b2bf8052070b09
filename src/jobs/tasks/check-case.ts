import { CaseError, validateCase } from "../../model/validation/index.ts";
import type { CheckedCase } from "../../store/revisions/insert-revision.ts";
import { defineTask } from "../task-pool/task.ts";

export const checkCaseTask = defineTask({
  module: import.meta.url,
  doing: "checking the case",
  readsUpload: true,
  work({ draft }: { draft: unknown }): CheckedCase {
    const { case: valid, problems, warnings } = validateCase(draft);
    if (!valid) throw new CaseError(problems);
    return { case: valid, warnings };
  },
});
