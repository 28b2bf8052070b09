import type { Transaction } from "../database/index.ts";
import { notFound, StoreError } from "../errors.ts";
import type { Scenario } from "../generated/client.ts";

/** Makes other changes of the scenario wait for this transaction. */
export async function lockScenario(tx: Transaction, id: string): Promise<Scenario> {
  const [scenario] = await tx.$queryRaw<
    Scenario[]
  >`SELECT * FROM "Scenario" WHERE id = ${id} FOR NO KEY UPDATE`;
  return scenario ?? notFound("scenario", id);
}

export function assertActive(scenario: Scenario): void {
  if (scenario.archivedAt)
    throw new StoreError(
      "INVALID_STATE",
      `Scenario "${scenario.name}" is archived. Restore or clone it first.`,
    );
}
