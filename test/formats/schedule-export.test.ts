import * as XLSX from "@e965/xlsx";
import { parse } from "csv-parse/sync";
import { describe, expect, it } from "vitest";
import { costLines, describeCase, limitLines } from "../../src/cli/terminal/summary.ts";
import { scheduleFile } from "../../src/formats/downloads.ts";
import {
  formatJson,
  parseSchedule,
  writeScheduleCsv,
  writeScheduleWorkbook,
} from "../../src/formats/index.ts";
import { thermalCase } from "../support/cases.ts";
import { edited } from "../support/problems.ts";
import { cascade, operatedDay, thermalSchedule } from "../support/schedules.ts";

const { source, schedule } = cascade();
const FORMULAS = ["=1+1", "+55", "-A1", "@SUM(A1)"];
const named = (name) =>
  [{ ...thermalCase(), name }, edited(thermalSchedule(), { "thermalUnits[0].name": name })] as const;

describe("a schedule as CSV", () => {
  const rowsOf = (text, delimiter = ",") => parse(text, { bom: true, columns: true, delimiter });

  it("has a row for each item, quantity and period, and the totals", () => {
    const rows = rowsOf(writeScheduleCsv(source, schedule));
    expect(rows).toHaveLength(7 + 2 * 19);
    expect(rows[0]).toMatchObject({
      kind: "schedule",
      quantity: "totalCost",
      value: "12135.9",
      unit: "BRL",
      period: "",
    });
    expect(rows).toContainEqual({
      kind: "hydroUnit",
      name: "Upper",
      unitGroup: "G1",
      unitNumber: "1",
      period: "2",
      start: "2025-03-04T00:00:00-03:00",
      quantity: "mw",
      value: "44.145",
      unit: "MW",
      state: "ON",
    });
  });

  it("keeps negative numbers as numbers, with either decimal separator", () => {
    expect(writeScheduleCsv(source, schedule)).toContain(",marginalCost,-1.5,BRL/MWh,");
    expect(writeScheduleCsv(source, schedule, { decimalSeparator: "," })).toContain(
      ";marginalCost;-1,5;BRL/MWh;",
    );
  });

  it.each(FORMULAS)("keeps the name %s as text", (name) => {
    const rows = rowsOf(writeScheduleCsv(...named(name)));
    expect([rows[0].name, rows.find(({ kind }) => kind === "thermalUnit").name]).toEqual([
      `'${name}`,
      `'${name}`,
    ]);
  });

  it("quotes a name that another locale would split", () => {
    expect(writeScheduleCsv(...named("a;=1"))).toContain('"a;=1"');
  });
});

describe("a schedule as a workbook", () => {
  const rowsOf = (book, name) => XLSX.utils.sheet_to_json(book.Sheets[name], { header: 1 });

  it("has a summary, and a sheet for each quantity that the case has", () => {
    const book = XLSX.read(writeScheduleWorkbook(source, schedule));
    expect(book.SheetNames).not.toContain("Thermal output");
    expect(rowsOf(book, "Summary")).toContainEqual(["totalCost", 12_135.9, "BRL"]);
    expect(rowsOf(book, "Volume")).toEqual([
      ["period", "start", "Upper (hm³)", "Lower (hm³)"],
      [1, "2025-03-03T23:30:00-03:00", 9.856, 1.126],
      [2, "2025-03-04T00:00:00-03:00", 9.7192, 1.2898],
    ]);
    expect(rowsOf(book, "Plant output")[1][2]).toBe(44.145);
    expect(rowsOf(book, "Hydro unit state")[1].slice(2)).toEqual(["ON", "OFF"]);
  });

  it.each(FORMULAS)("keeps the name %s as text", (name) => {
    const { B1 } = XLSX.read(writeScheduleWorkbook(...named(name)), { cellNF: true }).Sheets["Thermal state"];
    expect(B1).toMatchObject({ t: "s", v: name, z: "@" });
    expect(B1.f).toBeUndefined();
  });
});

describe("a schedule with storage, contracts, limits and unequal periods", () => {
  const day = operatedDay();
  const priced = edited(day.schedule, { "limits[0].price[1]": 1234.5 });

  it("is read back from JSON whole", () => {
    expect(parseSchedule(formatJson(day.schedule))).toStrictEqual(day.schedule);
  });

  it("has them all in CSV", () => {
    expect(writeScheduleCsv(day.source, day.schedule).split("\n")).toEqual(
      expect.arrayContaining([
        "schedule,Operated day,,,,,penaltyCost,30,$,",
        "schedule,Operated day,,,,,contractCost,-525,$,",
        "period,,,,2,2025-03-04T00:00:00-03:00,durationMinutes,90,min,",
        "storage,Battery,,,2,2025-03-04T00:00:00-03:00,storedMwh,2,MWh,",
        "contract,Border,,,2,2025-03-04T00:00:00-03:00,mw,-10,MW,",
        "limit,Swing,,,2,2025-03-04T00:00:00-03:00,value,100,m³/s,",
        "limit,Energy,,,1,2025-03-03T23:30:00-03:00,price,10,$/MWh,",
      ]),
    );
  });

  it("has them in a workbook, with the broken limits first", () => {
    const { Sheets } = XLSX.read(writeScheduleWorkbook(day.source, priced));
    const rowsOf = (name) => XLSX.utils.sheet_to_json(Sheets[name], { header: 1 });
    expect(rowsOf("Storage output")).toEqual([
      ["period", "start", "minutes", "Battery (MW)"],
      [1, "2025-03-03T23:30:00-03:00", 30, -10],
      [2, "2025-03-04T00:00:00-03:00", 90, 4],
    ]);
    expect(rowsOf("Limits").slice(1)).toEqual([
      [
        "Swing",
        "broken",
        "period 2",
        expect.closeTo(25 / 3),
        "m³/s per h",
        expect.closeTo(25),
        2,
        "$/(m³/s)",
      ],
      ["Energy", "broken", "periods 1-2", 0.5, "MWh", 5, 10, "$/MWh"],
      ["Reserve", "binding", "period 2", 0, "MW", 0, 1234.5, "$/MWh"],
    ]);
  });

  it("has them in the terminal's summary", () => {
    expect(describeCase(day.source)).toMatch(/2 periods of 30 to 90 min.*1 storage, 1 contract, 3 limits$/);
    expect(costLines(day.source, priced.cost, 0, 0)[1]).toContain(
      "deficit 0, penalties 30, contracts -525, future",
    );
    expect(limitLines(day.source, priced)).toEqual([
      "  Broken       Swing: by 8.333 m³/s per h in period 2, costing 25 $",
      "               Energy: by 0.5 MWh in periods 1-2, costing 5 $",
      "  Binding      Reserve: up to 1,235 $/MWh in period 2",
    ]);
  });
});

describe("a stored run's download", () => {
  const origin = {
    runId: "0195",
    runNumber: 17,
    revisionNumber: 3,
    variation: "=Seca, +5 % ../",
    author: "Operação\r\n",
    finishedAt: "2025-03-03T14:05:59.000Z",
    tags: ["official"],
    scheduleHash: "9f86d081884c7d65",
  };
  const file = (format, more = {}) => scheduleFile({ ...source, ...more }, schedule, format, { origin });

  it("says in its name where it came from, in ASCII that fits a file system", () => {
    expect(file("JSON", { name: "Segunda" }).name).toBe(
      "segunda-schedule-run-17-rev-3-seca-5-operacao-20250303-1405z-9f86d081.json",
    );
    const long = "é ".repeat(100);
    const { name } = scheduleFile({ ...source, name: long }, schedule, "CSV", {
      origin: { ...origin, variation: long, author: long },
    });
    expect(name).toMatch(/^[a-z0-9-]{1,240}-9f86d081\.csv$/);
  });

  it("says so in its summary too, as text", () => {
    const { Summary } = XLSX.read(file("WORKBOOK").base64, { type: "base64" }).Sheets;
    expect(Object.fromEntries(XLSX.utils.sheet_to_json(Summary, { header: 1 }))).toMatchObject({
      run: 17,
      revision: 3,
      variation: origin.variation,
      finishedAt: origin.finishedAt,
      tags: "official",
      scheduleHash: origin.scheduleHash,
    });
    const rows = parse(Buffer.from(file("CSV").base64, "base64"), { bom: true, columns: true });
    expect(rows.find(({ quantity }) => quantity === "variation")).toMatchObject({
      kind: "run",
      name: `'${origin.variation}`,
      value: "17",
    });
    expect(rows.find(({ quantity }) => quantity === "author").name).toBe(origin.author);
  });
});
