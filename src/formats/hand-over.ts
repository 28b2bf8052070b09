import type { ScheduleOrigin } from "../model/schedule-origin.ts";
import { fold } from "../model/wording.ts";

/** So that a name with a title, a variation and an author stays within the 255 bytes of file systems. */
const LONGEST_SLUG = 50;

/** Text as part of a file's name: ASCII letters, digits and hyphens. It may come out empty. */
export function slug(text: string, longest = LONGEST_SLUG): string {
  const words = fold(text).match(/[a-z0-9]+/g) ?? [];
  return words.join("-").slice(0, longest).replace(/-$/, "");
}

/** Such as run-17-rev-3-dry-week-operator-20250303-1405z-9f86d081. */
export function originSlug(origin: ScheduleOrigin): string {
  const { runNumber, revisionNumber, variation, author, finishedAt, scheduleHash } = origin;
  const [date, time] = new Date(finishedAt).toISOString().replace(/[-:]/g, "").split("T");
  return [
    `run-${runNumber}`,
    revisionNumber !== undefined && `rev-${revisionNumber}`,
    variation !== undefined && (slug(variation) || "variation"),
    slug(author),
    `${date}-${time.slice(0, 4)}z`,
    slug(scheduleHash.replace(/^\w+:/, ""), 8),
  ]
    .filter(Boolean)
    .join("-");
}

/** What a file's summary says of its origin. */
export function originFacts(origin: ScheduleOrigin): [label: string, value: string | number][] {
  const facts = {
    run: origin.runNumber,
    runId: origin.runId,
    scenario: origin.scenario,
    revision: origin.revisionNumber,
    variation: origin.variation,
    author: origin.author,
    finishedAt: origin.finishedAt,
    tags: origin.tags?.join(", ") || undefined,
    caseHash: origin.caseHash,
    scheduleHash: origin.scheduleHash,
  };
  return Object.entries(facts).flatMap(([label, value]) => (value === undefined ? [] : [[label, value]]));
}
