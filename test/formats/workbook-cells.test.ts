import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { readCaseFile } from "../../src/formats/index.ts";
import { LIMITS } from "../../src/model/limits.ts";
import { tinyCase } from "../support/cases.ts";
import { edited, problemsOf } from "../support/problems.ts";
import { changed, withCells, withSubsystemsXml, withXml } from "./workbooks.ts";

describe("cells as a spreadsheet holds them", () => {
  const fixture = async (name) =>
    (await readCaseFile(readFileSync(new URL(`fixtures/${name}.xlsx`, import.meta.url)))).case
      .thermalUnits![0];
  /** Reads `tinyCase` with the column of one field under this heading, and this value in its first row. */
  const withField = (sheet, heading, value) =>
    readCaseFile(
      changed((sheets) => {
        const column = sheets[sheet][0].indexOf(heading.split(" ")[0]);
        [sheets[sheet][0][column], sheets[sheet][1][column]] = [heading, value];
      }, tinyCase()),
    );

  it("give a formula's TRUE as 1, and 36:00 as 36 hours", async () => {
    expect((await fixture("workbook-available-true")).available).toBe(1);
    expect((await fixture("workbook-duration")).minUpHours).toBe(36);
  });

  it.each([
    ["available", false, 0],
    ["available", "Sim", 1],
    ["forcedOutage", "FALSO", 0],
    ["minUpHours", { t: "n", v: 0.1875, z: "h:mm" }, 4.5],
    ["minUpHours", { t: "n", v: 1, z: "[$-F400]h:mm:ss\\ AM/PM" }, 24],
    ["minUpHours", { t: "n", v: 70.5, z: "[h]:mm:ss" }, 1692],
    ["minUpHours", { t: "n", v: 1.5, z: '0.0 "hours"' }, 1.5],
    ["minUpHours", "36:00", 36],
    ["minUpHours", "1h30", 1.5],
    ["minUpHours", "1,5 dias", 36],
    ["minUpHours", "90 min", 1.5],
    ["minUpHours (min)", 90, 1.5],
    ["minUpHours (min)", "01:30", 1.5],
    ["maxMw (GW)", 0.07, 70],
    ["rampUpMwPerHour (MW/min)", 2, 120],
    ["stopCost (R$)", 2, 2],
  ])("give %s from %j as %s", async (heading, value, expected) => {
    const { case: read } = await withField("Thermal units", heading, value);
    expect(read.thermalUnits![0][heading.split(" ")[0]]).toBe(expected);
  });

  it.each([
    ["INVALID_NUMBER", "maxMw", true, '"true"'],
    ["INVALID_NUMBER", "maxMw", { t: "n", v: 1.5, z: "[h]:mm" }, '"36:00:00"'],
    ["INVALID_NUMBER", "forcedOutage", "off", '"off"'],
    ["WRONG_UNIT", "maxMw (MWh)", 100, "in MW"],
    ["WRONG_UNIT", "costFactor (%)", 100, "fractions"],
    ["WRONG_UNIT", "stopCost (US$)", 100, "currency is BRL"],
  ])("are refused with %s under %s", async (code, heading, value, words) => {
    expect(await problemsOf(() => withField("Thermal units", heading, value))).toMatchObject([
      { code, message: expect.stringContaining(words) },
    ]);
  });

  it("give the horizon's step as a time, and its start as a date in a named zone", async () => {
    const cells = {
      "Case!B8": { t: "n", v: 1 / 24, z: "hh:mm" },
      "Case!A9": "horizon.start (BRT)",
      "Case!B9": { t: "n", v: 45_719, z: "dd/mm/yyyy" },
    };
    expect((await readCaseFile(withCells(cells, tinyCase()))).case).toEqual(tinyCase());
    expect(await problemsOf(() => readCaseFile(withCells({ "Case!B8": "30:00" })))).toMatchObject([
      { place: "Case!B8", message: expect.stringContaining("plain number of minutes") },
    ]);
  });

  it("give series by the day, in other units, and as flags", async () => {
    const file = changed((sheets) => {
      sheets.Demand = [
        ["data", "South (GW)"],
        [{ t: "n", v: 45_719, z: "dd/mm/yyyy" }, 0.09],
      ];
      sheets["Thermal availability"] = [
        ["period", "Coal"],
        [1, true],
        [2, "sim"],
        [3, 1],
        [4, false],
      ];
    }, tinyCase());
    expect((await readCaseFile(file)).case).toEqual(
      edited(tinyCase(), {
        "subsystems[0].demandMw": [90, 90, 90, 90],
        "thermalUnits[0].available": [1, 1, 1, 0],
      }),
    );
  });

  it("give a day's hours by their ends, the last of which is a whole day", async () => {
    const hours = Array.from({ length: 24 }, (_, hour) => hour + 1);
    const file = changed(
      (sheets) =>
        void (sheets.Demand = [
          ["hora", "South"],
          ...hours.map((hour) => [{ t: "n", v: hour / 24, z: "hh:mm" }, hour]),
        ]),
      edited(tinyCase(), { "horizon.periods": 24, "subsystems[0].demandMw": hours }),
    );
    expect((await readCaseFile(file)).case.subsystems[0].demandMw).toEqual(hours);
  });

  it("are not averaged, since a series there may be a bound", async () => {
    const times = [0, 1, 2, 3].flatMap((hour) => [
      [`0${hour}:00`, 1],
      [`0${hour}:30`, 2],
    ]);
    const file = changed((sheets) => void (sheets.Demand = [["time", "South"], ...times]), tinyCase());
    expect(await problemsOf(() => readCaseFile(file))).toMatchObject([
      { code: "INVALID_PERIOD", place: "Demand!A3" },
    ]);
  });
});

describe("a workbook's XML", () => {
  const SHEET = "xl/worksheets/sheet2.xml";
  const inSheet = (more) => ({
    [SHEET]: (xml) => xml.replace("</sheetData>", () => `${more()}</sheetData>`),
  });

  it.each([
    ["prefixes", (xml) => xml.replace(/<(\/?)(?=[a-z])/g, "<$1x:").replace("xmlns=", "xmlns:x=")],
    ["no addresses", (xml) => xml.replace(/ r="\w+"/g, "")],
    ["UTF-16", (xml) => Buffer.from(`\ufeff${xml.replace("UTF-8", "UTF-16")}`, "utf16le")],
    [
      "a text in runs",
      (xml) =>
        xml.replace(
          /<c r="A2".*?<\/c>/,
          '<c r="A2" t="inlineStr">\n<is><r><t>S_x006F_</t></r><r><t>&#117;th</t></r><rPh><t>x</t></rPh></is></c>',
        ),
    ],
  ])("may have %s", async (_, change) => {
    expect((await readCaseFile(withSubsystemsXml(change))).case).toEqual(tinyCase());
  });

  it.each([
    [
      "styles",
      "XML elements",
      { "xl/styles.xml": (xml) => xml.replace("</cellXfs>", `${"<xf/>".repeat(6e6)}</cellXfs>`) },
    ],
    [
      "names",
      "XML elements",
      { "xl/workbook.xml": (xml) => xml.replace("<sheets>", `${"<definedName/>".repeat(6e5)}<sheets>`) },
    ],
    ["empty rows", "XML elements", inSheet(() => "<row/>".repeat(4e6))],
    [
      "cells with a space in their tags",
      "cells",
      inSheet(() => `<row>${"<c><v >1</v></c>".repeat(LIMITS.cells)}</row>`),
    ],
    [
      "shared texts",
      "cells",
      { "xl/sharedStrings.xml": (xml) => xml.replace("</sst>", `${"<si/>".repeat(LIMITS.cells)}</sst>`) },
    ],
    ["levels", "nested", inSheet(() => "<a>".repeat(1e5))],
    ["attributes", "a tag or a text", inSheet(() => `<row ${'a="" '.repeat(3e5)}/>`)],
    [
      "uses of one long text",
      "characters of text",
      {
        "xl/sharedStrings.xml": (xml) => xml.replace("<si>", `<si><t>${"a".repeat(1e6)}</t></si><si>`),
        ...inSheet(() => `<row>${'<c t="s"><v>0</v></c>'.repeat(100)}</row>`),
      },
    ],
  ])("is refused if it has too many %s", async (_, words, changes) => {
    expect(await problemsOf(() => readCaseFile(withXml(changes)))).toMatchObject([
      { code: "LIMIT_EXCEEDED", message: expect.stringContaining(words) },
    ]);
  });

  it.each([
    [
      "an entity of its own",
      (xml) =>
        xml.replace("<worksheet", '<!DOCTYPE a [<!ENTITY b "1">]><worksheet').replace("<v>1000", "<v>&b;"),
    ],
    ["a lost end", (xml) => xml.slice(0, -30)],
  ])("is refused if it has %s", async (_, change) => {
    expect(await problemsOf(() => readCaseFile(withSubsystemsXml(change)))).toMatchObject([
      { code: "INVALID_WORKBOOK" },
    ]);
  });
});
