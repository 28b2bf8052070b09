// What the release of commit 130a0d3 wrote and offered, as record.ts recorded it. The key opens only this backup.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { gunzipSync } from "node:zlib";
import { buildSchema, findBreakingChanges, findDangerousChanges } from "graphql";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { createSchema } from "../../src/api/schema.ts";
import { parseCase, parseSchedule, readCaseFile, verifySchedule } from "../../src/index.ts";
import { caseJsonSchema } from "../../src/model/json-schema.ts";
import { contentHash } from "../../src/store/content-hash.ts";
import { restoreBackup } from "../../src/store/database/backup/restore-backup.ts";
import { ROOT } from "../support/command.ts";
import { createDatabaseUrl } from "../support/database.ts";
import { spawnCascata } from "../support/processes.ts";
import { startTestServer } from "../support/server.ts";
import { fieldsOf, HISTORY, RELEASED_COMMANDS, surfaceOf } from "./surface.ts";

const fixture = (name) => fileURLToPath(new URL(`fixtures/${name}`, import.meta.url));
const { key, history, surface, caseFields, schema } = JSON.parse(
  gunzipSync(readFileSync(fixture("recorded.json.gz"))).toString(),
);
const solved = history.runs.nodes.filter(({ schedule }) => schedule);
const firstRevision = history.scenarios.nodes.at(-1).revisions.nodes.at(-1);

describe("a program written against the release", () => {
  test("finds every GraphQL type, field, argument and default", () => {
    const [before, after] = [buildSchema(schema), createSchema()];
    expect(findBreakingChanges(before, after)).toEqual([]);
    expect(
      findDangerousChanges(before, after).filter(({ type }) => type === "ARG_DEFAULT_VALUE_CHANGE"),
    ).toEqual([]);
  });

  test("finds every flag and export, and no command demands more", async () => {
    const today = new Set(await surfaceOf(ROOT, "src", ".ts"));
    expect(surface).toEqual(
      expect.arrayContaining(["cascata solve takes --gap with a value", "index names Case"]),
    );
    expect(surface.filter((line) => !today.has(line))).toEqual([]);
  });

  test("finds every command", async () => {
    const { stdout } = await spawnCascata(["--help"]).ended;
    expect(RELEASED_COMMANDS.filter((name) => !stdout.includes(`\n  ${name} `))).toEqual([]);
  });

  test("finds every field of a case, and none of its items demands more", () => {
    const today = fieldsOf(caseJsonSchema());
    const wasRequired = new Map(caseFields.map(({ path, required }) => [path, required]));
    const inReleasedItem = (path) => !path.includes(".") || wasRequired.has(path.replace(/\.[^.]*$/, ""));
    expect(today.map(({ path }) => path)).toEqual(expect.arrayContaining([...wasRequired.keys()]));
    expect(
      today.filter(({ path, required }) => required && inReleasedItem(path) && !wasRequired.get(path)),
    ).toEqual([]);
  });
});

describe("files that the release wrote", () => {
  test("give the same case, from JSON and from a workbook", async () => {
    expect(contentHash(parseCase(firstRevision.document))).toBe(firstRevision.contentHash);
    expect(contentHash((await readCaseFile(readFileSync(fixture("case.xlsx")))).case)).toBe(
      firstRevision.contentHash,
    );
  });

  test("give the same schedule, which still verifies", () => {
    const { schedule: stored } = solved.at(-1);
    const schedule = parseSchedule(stored.document);
    expect(contentHash(schedule)).toBe(stored.contentHash);
    const { violations, cost } = verifySchedule(parseCase(firstRevision.document), schedule);
    expect(violations).toEqual([]);
    expect(cost).toEqual(
      Object.fromEntries(
        Object.entries(schedule.cost).map(([kind, value]) => [kind, expect.closeTo(value, 6)]),
      ),
    );
  });
});

describe("a database that the release wrote", () => {
  let api;
  const query = (text) => api.query(text, {}, { key });
  beforeAll(async () => {
    // The restore leaves it at the release's own schema, which the server then migrates.
    const databaseUrl = await createDatabaseUrl({ migrated: false });
    await restoreBackup(databaseUrl, fixture("history.backup"));
    api = await startTestServer({ databaseUrl, workers: 0 });
  });
  afterAll(() => api.close());

  test("gives the release's own answers, to the release's key", async () => {
    expect(history.runs.nodes.map(({ status }) => status)).toEqual(["INFEASIBLE", "SUCCEEDED", "SUCCEEDED"]);
    expect(await query(HISTORY)).toEqual(history);
  });

  test("has runs that verify with their hashes intact", async () => {
    for (const { id } of solved)
      expect(await query(`{ verifyRun(id: "${id}") { feasible intact } }`)).toEqual({
        verifyRun: { feasible: true, intact: true },
      });
  });

  test("answers the fields that came later, and its runs can be tagged", async () => {
    const { tagRun } = await query(`mutation { tagRun(id: "${solved[0].id}", add: "kept") {
      tags warnings prunedAt iterations(first: 1) { nodes { gap } } revision { importNotes { code } case { limits { name } } }
    } }`);
    expect(tagRun).toEqual({
      tags: ["kept"],
      warnings: [],
      prunedAt: null,
      iterations: { nodes: [{ gap: null }] },
      revision: { importNotes: [], case: { limits: [] } },
    });
  });

  test.each(["/healthz", "/readyz", "/metrics"])("is served with the route %s", async (route) => {
    expect((await fetch(api.url + route, { headers: { authorization: `Bearer ${key}` } })).status).toBe(200);
  });
});
