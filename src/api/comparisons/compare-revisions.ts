import { compareCasesTask } from "../../jobs/tasks/plan.ts";
import { compareCases } from "../../planning/comparing/cases.ts";
import type { Context } from "../context.ts";
import { caseOfRevision } from "../loaders/cases.ts";
import { hasGrid } from "../loaders/grid.ts";
import { revisionById } from "../loaders/rows.ts";
import type { Difference } from "./differences.ts";

/** A grid is too large to load on the server's thread. Other cases are read here, a page of revisions in one batch. */
export async function compareRevisions(
  { loads, offload }: Context,
  beforeId: string,
  afterId: string,
): Promise<Difference[]> {
  const ids = [beforeId, afterId];
  const revisions = await Promise.all(ids.map((id) => loads.require(revisionById, id, "revision")));
  if (revisions[0].contentHash === revisions[1].contentHash) return [];
  if (revisions.some(hasGrid)) return offload(compareCasesTask, { beforeId, afterId });
  const [before, after] = await Promise.all(ids.map((id) => loads.get(caseOfRevision, id)));
  return compareCases(before, after);
}
