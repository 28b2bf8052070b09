import {
  loadSeries,
  type LoadSeriesOptions,
  readCaseFile,
  type ReadCaseOptions,
} from "../../formats/index.ts";
import { CaseError, type Problem, validateCase } from "../../model/validation/index.ts";
import { counted } from "../../model/wording.ts";
import { applyEdits, type Edit } from "../../planning/edits/apply-edits.ts";
import type { Roll } from "../../planning/index.ts";
import { applyRoll } from "../../planning/rolling/roll.ts";
import type { CheckedCase } from "../../store/revisions/insert-revision.ts";
import { loadCase } from "../../store/revisions/load-cases.ts";
import { loadSchedule } from "../../store/schedules/load-schedules.ts";
import type { TaskTools } from "../task-pool/task.ts";
import { decodeUpload, type Upload } from "./upload.ts";

/** Where a new revision's case comes from. */
export type CaseSource =
  | { draft: unknown }
  | { caseFile: Upload; options: ReadCaseOptions }
  | { copyOf: string; warnings: Problem[]; isImported?: boolean }
  | { edits: Edit[]; baseId: string }
  | { roll: Roll; run: { id: string; number: number }; baseId: string }
  | { seriesFile: Upload; fileName: string; options: LoadSeriesOptions; baseId: string };

/** Throws `CaseError`. A change to a stored case comes with a summary of itself. */
export async function makeCase(
  source: CaseSource,
  { database }: TaskTools,
): Promise<CheckedCase & { summary?: string }> {
  if ("draft" in source) return checkCase(source.draft);
  if ("caseFile" in source)
    return { ...(await readCaseFile(decodeUpload(source.caseFile), source.options)), isImported: true };
  if ("copyOf" in source) return { ...source, case: await loadCase(await database(), source.copyOf) };

  const draft = await loadCase(await database(), source.baseId);
  if ("edits" in source) {
    const kinds = new Set(applyEdits(draft, source.edits));
    return { ...checkCase(draft), summary: [...kinds].join(", ") };
  }
  if ("roll" in source) {
    const { roll, run } = source;
    const rolled = applyRoll(draft, await loadSchedule(await database(), run.id), roll);
    const extended = rolled.isExtended ? `, series extended by ${roll.extension}` : "";
    return {
      ...checkCase(rolled.draft),
      summary: `Rolled from period ${roll.fromPeriod} of run ${run.number}${extended}`,
    };
  }
  const { seriesFile, fileName, options } = source;
  const { names, ...checked } = await loadSeries(draft, decodeUpload(seriesFile), options);
  const items = counted(names.length, "item");
  return { ...checked, summary: `Loaded ${options.kind.toLowerCase()} series of ${items} from ${fileName}` };
}

function checkCase(draft: unknown): CheckedCase {
  const { case: valid, problems, warnings } = validateCase(draft);
  if (!valid) throw new CaseError(problems);
  return { case: valid, warnings };
}
