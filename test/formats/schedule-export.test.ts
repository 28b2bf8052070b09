import * as XLSX from "@e965/xlsx";
import { parse } from "csv-parse/sync";
import { describe, expect, it } from "vitest";
import { writeScheduleCsv, writeScheduleWorkbook } from "../../src/formats/index.ts";
import { thermalCase } from "../support/cases.ts";
import { edited } from "../support/problems.ts";
import { cascade, thermalSchedule } from "../support/schedules.ts";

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
