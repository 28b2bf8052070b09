import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import {
  readSettings,
  settingNames,
  unknownVariables,
  variableOf,
} from "../../../src/api/server/settings.ts";

test("a flag beats the environment, and an empty variable counts as none", () => {
  const env = { CASCATA_PORT: "5000", CASCATA_WORKERS: "3", CASCATA_HOST: "", DATABASE_URL: "" };
  expect(readSettings({ port: "0" }, env)).toMatchObject({
    port: 0,
    workers: 3,
    host: "127.0.0.1",
    databaseUrl: undefined,
  });
});

test("every bad setting is reported at once, by the name under which it was given", () => {
  expect(() => readSettings({ port: "80a" }, { CASCATA_WORKERS: "1.5", CASCATA_LOG_LEVEL: "loud" })).toThrow(
    [
      '--port must be a whole number from 0 to 65535, not "80a".',
      'CASCATA_LOG_LEVEL must be one of debug, info, warn, error, silent, not "loud".',
      'CASCATA_WORKERS must be a whole number from 0 to 64, not "1.5".',
    ].join("\n"),
  );
});

test("a bad database URL is not repeated, as it may hold a password", () => {
  expect(() => readSettings({}, { DATABASE_URL: "mysql://me:secret@db/x" })).toThrow(
    /^DATABASE_URL must be a URL that starts with postgresql:\/\/\.$/,
  );
});

test.each([
  "postgres://me:p%40ss@db:5433/x?sslmode=verify-full",
  "postgresql:///x?host=/run/postgresql",
  "postgresql://me@/x?host=/tmp",
])("%s is a database URL", (url) => expect(readSettings({}, { DATABASE_URL: url }).databaseUrl).toBe(url));

test("origins are read as browsers send them, and a wildcard or a path is refused", () => {
  const read = (list) => readSettings({}, { CASCATA_CORS_ORIGINS: list }).corsOrigins;
  expect(read("https://App.example.com/, http://localhost:5173")).toEqual([
    "https://app.example.com",
    "http://localhost:5173",
  ]);
  for (const bad of ["*", "null", "app.example.com", "https://app.example.com/console"]) {
    expect(() => read(bad)).toThrow(/CASCATA_CORS_ORIGINS must be origins/);
  }
});

test("a misspelt variable is noticed", () => {
  expect(unknownVariables({ CASCATA_WORKER: "2", CASCATA_WORKERS: "2", HOME: "/" })).toEqual([
    "CASCATA_WORKER",
  ]);
});

test("the operations manual lists every setting with its default", () => {
  const lines = readFileSync("docs/operations.md", "utf8").split("\n");
  const defaults = { ...readSettings({}, {}), solverThreads: "", corsOrigins: "" };
  for (const name of settingNames) {
    const row = lines.find((line) => line.startsWith(`| \`${variableOf(name)}\``));
    expect(row?.split("|")[2].replaceAll(",", ""), name).toContain(String(defaults[name] ?? ""));
  }
});
