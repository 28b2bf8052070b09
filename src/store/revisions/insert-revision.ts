import type { Case } from "../../model/case.ts";
import { isImportNote, type Problem } from "../../model/validation/index.ts";
import { contentHash } from "../content-hash.ts";
import type { Transaction } from "../database/index.ts";
import type { Revision } from "../generated/client.ts";
import { insertGrid } from "./grid-lists.ts";
import { insertItems } from "./insert-items.ts";
import { caseLists } from "./load-items.ts";

/** A case that has passed validation, with the warnings that it drew. */
export interface CheckedCase {
  case: Case;
  warnings: Problem[];
  /** It was read whole from a file, so it does not take over the import notes of the revision before it. */
  isImported?: boolean;
}

export interface RevisionOrigin {
  scenarioId: string;
  number: number | null;
  author: string;
  message: string;
  parentId?: string;
  sourceRunId?: string;
}

export async function insertRevision(
  tx: Transaction,
  { case: source, warnings, isImported }: CheckedCase,
  origin: RevisionOrigin,
): Promise<Revision> {
  const ownNotes = warnings.filter(isImportNote);
  const parent =
    origin.parentId && !isImported && ownNotes.length === 0
      ? await tx.revision.findUnique({ where: { id: origin.parentId }, select: { importNotes: true } })
      : null;
  const { id } = await tx.revision.create({
    select: { id: true },
    data: {
      ...origin,
      contentHash: contentHash(source),
      warnings: warnings.filter((warning) => !isImportNote(warning)).map((warning) => ({ ...warning })),
      importNotes: parent?.importNotes ?? ownNotes.map((note) => ({ ...note })),
      schemaUrl: source.$schema,
      name: source.name,
      description: source.description,
      currency: source.currency,
      valueTravellingWater: source.valueTravellingWater,
      ...source.horizon,
      ...(source.grid && (await insertGrid(tx, source.grid))),
      emptyLists: caseLists.filter((list) => source[list]?.length === 0),
    },
  });
  await insertItems(tx, id, source);
  return tx.revision.update({ where: { id }, data: { sealed: true } });
}
