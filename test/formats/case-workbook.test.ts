import * as XLSX from "@e965/xlsx";
import fc from "fast-check";
import { strToU8, zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { parseCase, readCaseFile, writeCaseWorkbook } from "../../src/formats/index.ts";
import { LIMITS } from "../../src/model/limits.ts";
import {
  everyFieldCase,
  gridCase,
  operatorCase,
  pglibInstance,
  referenceCase,
  tinyCase,
} from "../support/cases.ts";
import { edited, problemsOf } from "../support/problems.ts";
import { changed, withCells, withSubsystemsXml } from "./workbooks.ts";

const roundTrip = async (source) => (await readCaseFile(writeCaseWorkbook(source))).case;

const mapRows = (change) =>
  changed((sheets) =>
    Object.fromEntries(Object.entries(sheets).map(([name, rows]) => [name, change(rows, name)])),
  );

describe("a round trip through a workbook", () => {
  it.each([everyFieldCase(), operatorCase(), gridCase(), referenceCase(), parseCase(pglibInstance())])(
    "loses nothing of $name",
    async (source) => {
      expect(await roundTrip(source)).toStrictEqual(source);
    },
  );

  it("keeps empty lists, constant arrays and every digit", async () => {
    const source = edited(everyFieldCase(), {
      description: "",
      renewables: [],
      "spinningReserves[0].subsystems": [],
      "reservoirs[1].plant.tailraceM": [],
      "reservoirs[1].plant.unitGroups": [],
      "thermalUnits[0].startCost": {},
      "thermalUnits[0].cost.polynomial": [0.1 + 0.2, 1e-300, 0],
      "subsystems[1].demandMw": Array(6).fill(1 / 3),
      "futureCost[1].waterValues": {},
    });
    expect(await roundTrip(source)).toStrictEqual(source);
  });

  it("keeps a term that is given twice, and more varying terms than a sheet has columns", async () => {
    const term = (index) => ({ quantity: "THERMAL_MW", name: "Coal", coefficient: [index] });
    const source = {
      ...edited(tinyCase(), { "horizon.periods": 1, "subsystems[0].demandMw": 80 }),
      limits: [1, 2].map((number) => ({
        name: `L${number}`,
        max: 1e9,
        terms: Array.from({ length: 8001 }, (_, index) => term(index + 1)),
      })),
    };
    expect(JSON.stringify((await roundTrip(source)).limits)).toBe(JSON.stringify(parseCase(source).limits));
  });

  it("keeps any names apart and unchanged", async () => {
    const awkward = [
      "=1+1",
      "-",
      "@a",
      " a",
      "a ",
      "a",
      "A",
      "á",
      "007",
      "1.234",
      "period",
      "start",
      "constant",
      "name",
      "series",
      "[]",
      '"a"',
      "'a",
      "#1",
      "a (MW)",
      "a / b",
      "a → b",
      "a\r\nb",
      "_x000D_",
      "<b>&amp;",
      "\x01",
      "toString",
      "TRUE",
      "Ã£",
      "🌊",
      "End",
      "DE",
      "time (UTC)",
      "a (GW)",
      "12:00",
    ];
    const names = [
      "South",
      "São Paulo",
      "Junction",
      "Água Alta",
      "Lake",
      "Pond",
      "Large",
      "Small",
      "Gas",
      "Oil",
      "Wind",
      "Southern",
      "Canal",
      "Battery",
      "Corridor",
      "Coal quota",
      "Port",
      "Sé",
      "Isle",
      "Sé-Port",
      "Cable",
    ];
    const name = fc.oneof(
      { weight: 5, arbitrary: fc.constantFrom(...awkward) },
      fc.string({ unit: "grapheme", minLength: 1, maxLength: 5 }),
    );
    const property = fc.asyncProperty(
      fc.uniqueArray(name, { minLength: names.length, maxLength: names.length }),
      fc.constantFrom(operatorCase, gridCase),
      async (chosen, fixture) => {
        const text = JSON.stringify(
          edited(fixture(), { "limits[0].terms[0]": { quantity: "THERMAL_ON", name: "Gas" } }),
        ).replace(/"([^"]+)"/g, (whole, old) =>
          names.includes(old) ? JSON.stringify(chosen[names.indexOf(old)]) : whole,
        );
        expect(await roundTrip(JSON.parse(text))).toStrictEqual(JSON.parse(text));
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 40, endOnFailure: true });
  });
});

describe("an edited workbook", () => {
  it("gives the edits", async () => {
    const file = withCells({
      "Demand!B3": 175,
      "Subsystems!A5": "West",
      "Subsystems!B5": 4,
      "Zones!A6": "lake",
      "Zones!B6": "g1",
      "Zones!C6": 5,
      "Zones!D6": 8,
    });
    const edits = {
      "subsystems[0].demandMw[1]": 175,
      "subsystems[3]": { name: "West", demandMw: 4 },
      "reservoirs[1].plant.unitGroups[0].zonesMw[1]": [5, 8],
    };
    expect((await readCaseFile(file)).case).toEqual(edited(everyFieldCase(), edits));
  });

  const mapCells = (change) => mapRows((rows) => rows.map((row) => row.map(change)));
  const serial = (period) => ({ t: "n", v: 45719 + (22 + (period - 1) / 2) / 24, z: "dd/mm/yyyy hh:mm" });
  it.each([
    [
      "titles, empty rows and an empty first column",
      () => mapRows((rows, name) => [[`${name}, March`], [], ...rows.flatMap((row) => [[null, ...row], []])]),
    ],
    [
      "columns in another order",
      () =>
        mapRows((rows) =>
          rows.map((row) => Array.from(rows[0], (_, column) => row[rows[0].length - 1 - column])),
        ),
    ],
    ["stray spaces", () => mapCells((cell) => (typeof cell === "string" ? ` ${cell}\u00a0` : cell))],
    [
      "numbers as text with decimal commas",
      () =>
        mapCells((cell) =>
          typeof cell === "number" ? cell.toLocaleString("pt-BR", { maximumFractionDigits: 9 }) : cell,
        ),
    ],
    [
      "flags in Portuguese",
      () => mapCells((cell) => (typeof cell === "boolean" ? (cell ? "Sim" : "não") : cell)),
    ],
    [
      "headings in capitals",
      () =>
        mapRows(([header, ...rows]) => [
          header.map((cell) => cell.toUpperCase().replace("→", "->")),
          ...rows,
        ]),
    ],
    [
      "references without accents",
      () =>
        withCells({
          "Thermal units!B3": "SAO PAULO",
          "Unit groups!A2": "agua alta",
          "Channels!C2": "agua alta",
        }),
    ],
    [
      "periods as date cells",
      () =>
        mapRows((rows, name) =>
          name === "Demand"
            ? rows.map(([period, ...rest], index) => [index ? serial(period) : "Data", ...rest])
            : rows,
        ),
    ],
    ["a series without its mark", () => withCells({ "Subsystems!B2": null })],
    [
      "formulas and notes",
      () =>
        withCells({
          "Subsystems!B3": { t: "n", f: "2*45", v: 90 },
          "Subsystems!F1": "# source",
          "Subsystems!F2": "ONS",
          "Subsystems!F9": "more",
        }),
    ],
    [
      "sheets renamed in case, or removed",
      () =>
        changed((sheets) =>
          Object.fromEntries(
            Object.entries(sheets)
              .filter(([name]) => name !== "Guide")
              .map(([name, rows]) => [name.toUpperCase(), rows]),
          ),
        ),
    ],
  ])("reads the same with %s", async (_, make) => {
    expect(await readCaseFile(make())).toEqual({ case: everyFieldCase(), warnings: [] });
  });

  it("warns of a sheet that it does not read", async () => {
    const { warnings } = await readCaseFile(
      changed((sheets) => ({ ...sheets, Scratch: [[1]], "# Mine": [[1]] })),
    );
    expect(warnings).toMatchObject([{ code: "UNKNOWN_SHEET", place: 'sheet "Scratch"' }]);
  });

  it("takes settings for what it leaves open", async () => {
    const file = withCells({ "Subsystems!C2": "1.234", "Case!B9": "02/03/2025 22:00" });
    expect(await problemsOf(() => readCaseFile(file))).toMatchObject([
      { code: "AMBIGUOUS_DATE", place: "Case!B9" },
      { code: "AMBIGUOUS_NUMBER", place: "Subsystems!C2" },
    ]);
    const { case: read } = await readCaseFile(file, { decimalSeparator: ",", dateOrder: "DAY_FIRST" });
    expect([read.subsystems[0].deficitCost, read.horizon.start]).toEqual([1234, "2025-03-02T22:00:00"]);
  });
});

describe("a limit in a workbook", () => {
  it("takes a new term as a planner types it", async () => {
    const file = withCells(
      {
        "Limits!D4": "total",
        "Limit terms!C2": "south → sao paulo",
        "Limit terms!A6": "coal quota",
        "Limit terms!B6": "Thermal MW",
        "Limit terms!C6": "GAS",
        "Limit terms!D6": 2,
        "Term coefficient!D3": 0.75,
      },
      operatorCase(),
    );
    expect((await readCaseFile(file)).case).toEqual(
      edited(operatorCase(), {
        "limits[2].terms[1]": { quantity: "THERMAL_MW", name: "Gas", coefficient: 2 },
        "limits[0].terms[1].coefficient[1]": 0.75,
      }),
    );
  });

  it.each([
    ["Limit terms!C4", "Água Alta (old)"],
    ["Limit terms!B4", "HYDRO"],
    ["Period lengths!B3", 0],
  ])("has its fault named at %s", async (place, value) => {
    expect(await problemsOf(() => readCaseFile(withCells({ [place]: value }, operatorCase())))).toMatchObject(
      [{ place }],
    );
  });
});

describe("a faulty workbook", () => {
  it.each([
    ["CROSSED_LIMITS", "Thermal units!C2", 500],
    ["MISSING_FIELD", "Thermal units!D2", null],
    ["UNKNOWN_NAME", "Thermal units!B2", "Mars"],
    ["UNKNOWN_NAME", "Zones!B2", "Huge"],
    ["UNKNOWN_NAME", "Cuts!B1", "Sea"],
    ["UNKNOWN_NAME", "Demand!B1", "Mars"],
    ["UNKNOWN_FIELD", "Subsystems!C1", "deficitCots"],
    ["UNKNOWN_FIELD", "Case!A6", "curency"],
    ["DUPLICATE_FIELD", "Subsystems!D1", "Name"],
    ["OUT_OF_RANGE", "Renewable maximum!B4", -1],
    ["INVALID_NUMBER", "Demand!B4", { t: "e", v: 0x07 }],
    ["INVALID_NUMBER", "Subsystems!C2", { t: "n", v: 45_000, z: "dd/mm/yyyy" }],
    ["MISSING_FIELD", "Start-up trajectory!B2", null],
    ["MISSING_FIELD", "Subsystems!B3", "series"],
    ["MISSING_FIELD", "Case!B7", null],
    ["CONFLICTING_FIELDS", "Subsystems!B2", 100],
    ["NO_HEADER", "Subsystems!H2", 5],
  ])("has %s named at %s", async (code, place, value) => {
    expect(await problemsOf(() => readCaseFile(withCells({ [place]: value })))).toMatchObject([
      { code, place },
    ]);
  });

  it("is refused if a sheet's name is mistyped", async () => {
    const file = changed(
      ({ Channels, ...rest }) => ({ ...rest, Chanels: Channels }),
      edited(everyFieldCase(), { "channels[1]": { name: "C", from: "Lake", to: "Pond", maxM3s: 1 } }),
    );
    expect(await problemsOf(() => readCaseFile(file))).toMatchObject([
      { code: "UNKNOWN_SHEET", message: expect.stringContaining('"Channels"') },
    ]);
  });

  it("is refused if a formula has no saved value", async () => {
    const file = withSubsystemsXml((xml) => xml.replace("<v>1000</v>", "<f>10*100</f><v></v>"));
    expect(await problemsOf(() => readCaseFile(file))).toMatchObject([
      { place: "Subsystems!C2", message: expect.stringContaining("never calculated") },
    ]);
  });

  it.each([
    ["cut short", () => writeCaseWorkbook(tinyCase()).subarray(0, 5000)],
    ["another kind of archive", () => zipSync({ "a.txt": strToU8("a") })],
    [
      "an old .xls file",
      () => XLSX.write(XLSX.read(writeCaseWorkbook(tinyCase())), { type: "buffer", bookType: "xls" }),
    ],
    ["not a case", () => changed(({ Demand }) => ({ Demand }))],
  ])("is refused if it is %s", async (_, make) => {
    expect(await problemsOf(() => readCaseFile(make()))).toMatchObject([{ code: "INVALID_WORKBOOK" }]);
  });

  it("is refused if it unpacks past the limit, whatever size it declares", async () => {
    const file = Buffer.from(
      zipSync({ "xl/workbook.xml": new Uint8Array(LIMITS.unpackedBytes + 1) }, { level: 1 }),
    );
    expect(await problemsOf(() => readCaseFile(file))).toMatchObject([
      { code: "LIMIT_EXCEEDED", message: expect.stringContaining("unpacks") },
    ]);
    file.writeUInt32LE(100, 22);
    file.writeUInt32LE(100, file.lastIndexOf("PK\x01\x02") + 24);
    expect(await problemsOf(() => readCaseFile(file))).toMatchObject([
      { code: "INVALID_WORKBOOK", message: expect.stringContaining("too many bytes") },
    ]);
  });

  it("is not made huge by a range that spans the whole sheet", async () => {
    const link = '<hyperlinks><hyperlink ref="A1:XFD1048576" location="Case!A1"/></hyperlinks>';
    const file = withSubsystemsXml((xml) =>
      xml.replace(/ref="A1:C2"/, 'ref="A1:XFD1048576"').replace("</sheetData>", `</sheetData>${link}`),
    );
    expect((await readCaseFile(file)).case).toEqual(tinyCase());
  });
});
