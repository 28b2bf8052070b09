import type { ScheduleOrigin } from "../../model/schedule-origin.ts";
import type { Transaction } from "../database/index.ts";
import { notFound } from "../errors.ts";

/** What a run's record says of where its schedule came from. */
export async function loadOrigin(tx: Transaction, runId: string): Promise<ScheduleOrigin> {
  const run = await tx.run.findUnique({
    where: { id: runId },
    select: {
      number: true,
      actor: true,
      tags: true,
      finishedAt: true,
      scenario: { select: { name: true } },
      schedule: { select: { contentHash: true } },
      revision: { select: { id: true, number: true, parentId: true, contentHash: true } },
      variation: { select: { name: true } },
    },
  });
  if (!run?.schedule || !run.finishedAt) return notFound("schedule", runId);
  const { revision } = run;
  // A variation's revision has no number: it branches off the one that does.
  const numbered =
    revision.number === null && revision.parentId !== null
      ? await tx.revision.findUnique({ where: { id: revision.parentId }, select: { number: true } })
      : revision;
  // A variation that is run again is a new run of the same revision.
  const variation =
    run.variation ??
    (revision.number === null
      ? await tx.studyVariation.findFirst({
          where: { run: { revisionId: revision.id } },
          select: { name: true },
        })
      : null);
  return {
    runId,
    runNumber: run.number,
    scenario: run.scenario.name,
    revisionNumber: numbered?.number ?? undefined,
    variation: variation?.name,
    author: run.actor,
    finishedAt: run.finishedAt.toISOString(),
    tags: run.tags,
    caseHash: revision.contentHash,
    scheduleHash: run.schedule.contentHash,
  };
}
