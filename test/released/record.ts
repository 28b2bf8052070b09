// Records the fixtures with a built checkout of the release: npx tsx test/released/record.ts FOLDER
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { everyFieldCase, infeasibleCase } from "../support/cases.ts";
import { privateFolder } from "../support/folders.ts";
import { killSpawned, spawnCascata, spawnServer } from "../support/processes.ts";
import { follow, importCase, startRun } from "../support/runs.ts";
import { fieldsOf, HISTORY, surfaceOf } from "./surface.ts";

const [release] = process.argv.slice(2);
const entry = [join(release, "dist/cli/main.js")];
const fixture = (name) => fileURLToPath(new URL(`fixtures/${name}`, import.meta.url));
const folder = privateFolder();
const place = ["--data-dir", folder.dataDir("data")];

async function cascata(...args) {
  const { code, stdout, stderr } = await spawnCascata(args, {}, entry).ended;
  if (code !== 0) throw new Error(stderr);
  return stdout.trim();
}

async function makeHistory(server, caller) {
  const mutate = (field) =>
    server.query(`mutation { result: ${field} }`, {}, caller).then(({ result }) => result);
  const finish = (runId) => follow(server, runId, caller).toEnd();
  const id = await importCase(server, everyFieldCase(), caller);
  await finish(await startRun(server, id, { gap: 0.02 }, caller));
  await mutate(`tagScenario(id: "${id}", add: "official") { id }`);
  await mutate(
    `editScenario(scenarioId: "${id}", baseRevision: 1, edits: { changeThermalUnit: { name: "Gas", set: { startupLimitMw: 19 } } }) { __typename }`,
  );
  const study = await mutate(
    `startStudy(scenarioId: "${id}", name: "Loose", variations: { name: "Wide gap", options: { gap: 0.5 } }) { rows { run { id } } }`,
  );
  for (const { run } of study.rows) await finish(run.id);
  const infeasible = await importCase(server, infeasibleCase(), caller);
  await finish(await startRun(server, infeasible, {}, caller));
  await mutate(`archiveScenario(id: "${infeasible}") { id }`);
}

try {
  const key = await cascata("keys", "create", "control-room", "--role=admin", ...place);
  const server = await spawnServer(place, {}, entry);
  await makeHistory(server, { key });
  const history = await server.query(HISTORY, {}, { key });
  rmSync(fixture("history.backup"), { force: true });
  await cascata("backup", fixture("history.backup"), ...place);
  await server.stop();

  const casePath = join(folder.path, "case.json");
  writeFileSync(casePath, history.scenarios.nodes.at(-1).revisions.nodes.at(-1).document);
  rmSync(fixture("case.xlsx"), { force: true });
  await cascata("convert", casePath, fixture("case.xlsx"));

  const read = (name) => readFileSync(join(release, name), "utf8");
  const recorded = {
    key,
    history,
    surface: await surfaceOf(release, "dist", ".js"),
    caseFields: fieldsOf(JSON.parse(read("case.schema.json"))),
    schema: read("schema.graphql"),
  };
  writeFileSync(fixture("recorded.json.gz"), gzipSync(JSON.stringify(recorded)));
} finally {
  await killSpawned();
  await folder.remove();
}
