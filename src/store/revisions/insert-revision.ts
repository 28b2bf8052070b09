import type { Case } from "../../model/case.ts";
import type { Problem } from "../../model/validation/index.ts";
import { contentHash } from "../content-hash.ts";
import type { Transaction } from "../database/index.ts";
import type { Revision } from "../generated/client.ts";
import { insertItems } from "./insert-items.ts";
import { caseLists } from "./load-items.ts";

/** A case that has passed validation, with the warnings that it drew. */
export interface CheckedCase {
  case: Case;
  warnings: Problem[];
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
  { case: source, warnings }: CheckedCase,
  origin: RevisionOrigin,
): Promise<Revision> {
  const { id } = await tx.revision.create({
    select: { id: true },
    data: {
      ...origin,
      contentHash: contentHash(source),
      warnings: warnings.map((warning) => ({ ...warning })),
      schemaUrl: source.$schema,
      name: source.name,
      description: source.description,
      currency: source.currency,
      ...source.horizon,
      emptyLists: caseLists.filter((list) => source[list]?.length === 0),
    },
  });
  await insertItems(tx, id, source);
  return tx.revision.update({ where: { id }, data: { sealed: true } });
}
