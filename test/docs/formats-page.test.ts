import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { TABLES } from "../../src/formats/workbook/layout.ts";
import { caseSchema } from "../../src/model/case.ts";
import { fieldNotes, unwrap } from "../../src/model/field-types.ts";
import { rules } from "../../src/model/verifier/index.ts";
import { ROOT } from "../support/command.ts";

const read = (...path: string[]) => readFileSync(join(ROOT, ...path), "utf8");
const page = read("docs/formats.md");

it("lists each field of a case with the unit, default and meaning that the schema declares", () => {
  const declared = (object, prefix: string) =>
    Object.entries(object.shape ?? {}).flatMap(([key, field]) => {
      const { unit = "", absent = "required", description } = fieldNotes.get(field)!;
      const schema = unwrap(field);
      const inner = schema.element
        ? declared(schema.element, `${prefix}${key}[].`)
        : declared(schema, `${prefix}${key}.`);
      return [[prefix + key, unit, absent, description].join(" | "), ...inner];
    });
  const sections = page.split("\n## ")[1].split("\n### ").slice(1);
  const listed = sections.flatMap((section) => {
    const owner = /^`(.+)`/.exec(section)?.[1];
    return section.match(/^\| `.*/gm)!.map((row) => {
      const [, field, , ...rest] = row.split("|").map((cell) => cell.trim().replace(/[`\\]/g, ""));
      return [owner ? `${owner}.${field}` : field, ...rest.slice(0, 3)].join(" | ");
    });
  });
  expect(listed.sort()).toEqual(declared(caseSchema, "").sort());
});

it("lists each rule, and each code of a problem or a warning", () => {
  const sources = ["src/model/validation", "src/formats"].flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" })
      .filter((name) => name.endsWith(".ts"))
      .map((name) => read(folder, name)),
  );
  const codes = [...sources.join().matchAll(/(?:add|refuse|warn|fileError)\(\s*"([A-Z_]+)"/g)].map(
    ([, code]) => code,
  );
  expect(codes).toContain("CASCADE_CYCLE");
  expect([...rules, ...codes].filter((code) => !page.includes(`\`${code}\``))).toEqual([]);
});

it("has a sister page that lists each sheet of a workbook", () => {
  const sheets = TABLES.flatMap(({ sheet, columns }) => [
    sheet,
    ...columns.flatMap((column) => column.seriesSheet ?? []),
  ]);
  expect(sheets.filter((sheet) => !read("docs/files.md").includes(sheet))).toEqual([]);
});
