import { readFile } from "node:fs/promises";
import { readCaseFile } from "../../formats/index.ts";
import { withMigrationLock } from "../../store/database/migrate.ts";
import { COMMAND_LINE_ACTOR } from "../../store/keys/index.ts";
import { createScenario } from "../../store/scenarios/create-scenario.ts";
import type { Services } from "./services.ts";

const EXAMPLE = new URL("../../../examples/brazil-2009.json", import.meta.url);

/** Stores the reference case if there is no scenario yet. Servers that start together take turns. */
export async function loadExample({ database, log }: Services, databaseUrl: string): Promise<void> {
  await withMigrationLock(databaseUrl, async () => {
    if (await database.scenario.findFirst({ select: { id: true } })) return;
    const checked = await readCaseFile(await readFile(EXAMPLE));
    const scenario = await createScenario(database, { ...checked, actor: COMMAND_LINE_ACTOR });
    log.info({ scenarioId: scenario.id, name: scenario.name }, "example loaded");
  });
}
