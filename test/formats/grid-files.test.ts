import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as XLSX from "@e965/xlsx";
import { parse } from "csv-parse/sync";
import { describe, expect, it } from "vitest";
import { gridLines } from "../../src/cli/terminal/grid-summary.ts";
import { describeCase } from "../../src/cli/terminal/summary.ts";
import {
  formatJson,
  loadSeries,
  parseSchedule,
  readCaseFile,
  readForecasts,
  writeCaseWorkbook,
  writeDessemTables,
  writeScheduleCsv,
  writeScheduleWorkbook,
} from "../../src/formats/index.ts";
import { tinyCase } from "../support/cases.ts";
import { cascata, ROOT, scratchFolder } from "../support/command.ts";
import { edited, problemsOf } from "../support/problems.ts";
import { triangle } from "../support/schedules.ts";
import { changed, withCells } from "./workbooks.ts";

const { source, schedule } = triangle();
const near = (values) => values.map((value) => expect.closeTo(value, 9));
const rowsOf = (bytes, sheet) => XLSX.utils.sheet_to_json(XLSX.read(bytes).Sheets[sheet], { header: 1 });

describe("a grid in a workbook", () => {
  it("keeps an empty list, and finds a bus as people type it", async () => {
    const bare = edited(triangle().source, { "grid.links": [] });
    expect((await readCaseFile(writeCaseWorkbook(bare))).case).toStrictEqual(bare);
    expect((await readCaseFile(withCells({ "Grid links!C2": "ISLE" }, source))).case).toStrictEqual(source);
  });

  it.each([
    ["Grid lines", "D3", 0, "OUT_OF_RANGE"],
    ["Grid lines", "C4", "Mars", "UNKNOWN_NAME"],
    ["Line in service", "B2", 2, "OUT_OF_RANGE"],
  ])("has a fault in %s, %s, told at that cell", async (sheet, cell, value, code) => {
    const problems = await problemsOf(() => readCaseFile(withCells({ [`${sheet}!${cell}`]: value }, source)));
    expect(problems).toMatchObject([{ code, place: expect.stringMatching(new RegExp(`${sheet}.*${cell}`)) }]);
  });

  it("moves no column of the other sheets, and claims no sheet of a workbook that has none of its own", async () => {
    expect(rowsOf(writeCaseWorkbook(source), "Thermal units")[0].slice(-2)).toEqual([
      "configurationOf",
      "bus",
    ]);
    const own = changed(
      (sheets) => ({
        Case: sheets.Case,
        Subsystems: sheets.Subsystems,
        Demand: sheets.Demand,
        Grid: [["notes"]],
      }),
      tinyCase(),
    );
    expect((await readCaseFile(own)).warnings).toMatchObject([{ code: "UNKNOWN_SHEET" }]);
  });
});

describe("a CSV file for a grid", () => {
  const csv = (heading, ...rows) =>
    [`period,${heading}`, ...rows.map((row, t) => `${t + 1},${row}`)].join("\n");
  const load = (kind, text) => loadSeries(source, text, { kind }).case.grid;

  it.each([
    ["DEMAND", "isle", [1, 2, 3], ({ buses }) => buses[3].demandMw],
    ["LINE_RATING", "BC", [70, 80, 90], ({ lines }) => lines[1].maxMw],
    ["LINE_IN_SERVICE", "AB", [0, 1, 1], ({ lines }) => lines[0].inService],
    ["LINK_MIN", "Cable", [-1, 0, 1], ({ links }) => links[0].minMw],
    ["LINK_MAX", "Cable", [5, 6, 7], ({ links }) => links[0].maxMw],
  ])("gives %s, in a copy of the case", (kind, name, values, read) => {
    expect(read(load(kind, csv(name, ...values)))).toEqual(values);
    expect(source).toEqual(triangle().source);
  });

  it("shares a subsystem's demand among its buses", () => {
    const { buses } = load("DEMAND", csv("South", 200, 350, 55));
    expect(buses.map(({ demandMw }) => demandMw)).toEqual([
      undefined,
      undefined,
      [180, 300, 50],
      [20, 50, 5],
    ]);
    expect(source).toEqual(triangle().source);
  });

  it("may be a long table", () => {
    expect(load("DEMAND", "Barra;Período;MW\nC;1;7\nC;2;8\nC;3;9").buses[2].demandMw).toEqual([7, 8, 9]);
  });

  it("holds forecasts by bus", () => {
    const { forecasts } = readForecasts(source, csv("C / low,C / high", "1,4", "2,5", "3,6"), {
      kind: "DEMAND",
    });
    expect(forecasts[1]).toEqual({ name: "high", series: [{ name: "C", values: [4, 5, 6] }] });
  });

  it.each([
    ["DEMAND", csv("South,C", "1,1", "1,1", "1,1"), 'its bus "C". Give one or the other'],
    ["DEMAND", csv("C,Mars", "1,1", "1,1", "1,1"), 'No subsystem or bus is named "Mars"'],
    ["LINE_RATING", csv("AB", 1, -1, 1), "at least 0"],
    ["LINK_MIN", csv("Cable", 1, 30, 1), "above maxMw"],
  ])("is refused with a place in the file: %s", async (kind, text, words) => {
    expect(await problemsOf(() => load(kind, text))).toMatchObject([
      { place: expect.stringMatching(/^cell [BC]\d$/), message: expect.stringContaining(words) },
    ]);
  });
});

describe("a schedule on a grid", () => {
  function csvSeries(options, stated = schedule, of = source) {
    const series = {};
    for (const { kind, name, quantity, value } of parse(writeScheduleCsv(of, stated, options), {
      bom: true,
      columns: true,
    }))
      (series[`${kind} ${name} ${quantity}`] ??= []).push(Number(value));
    return series;
  }

  it("goes to JSON and back, and may leave out its lists", () => {
    expect(parseSchedule(formatJson(schedule))).toStrictEqual(schedule);
    expect(parseSchedule(formatJson({ ...schedule, grid: {} })).grid).toEqual({
      links: [],
      deficits: [],
      lines: [],
    });
  });

  it("is exported with every flow and price where they are few", () => {
    expect(csvSeries({})).toMatchObject({
      "line AB mw": near([30, 10, 0]),
      "line AC price": [0, 90, 30],
      "link Cable mw": [10, 20, 10],
      "bus Isle deficitMw": [0, 5, 0],
      "bus C marginalCost": near([20, 80, 50]),
      "subsystem South lowestBusPrice": near([20, 50, 20]),
      "subsystem South highestBusPrice": near([20, 1000, 50]),
    });
  });

  it("is exported with only the full lines and the range of prices where they are many, unless asked", () => {
    const large = triangle().source;
    for (let i = 0; i < 34_000; i++) large.grid.buses.push({ name: `Spare ${i}`, subsystem: "North" });
    const ofGrid = (series) => Object.keys(series).filter((key) => /^(bus|line) /.test(key));
    const few = ["bus Isle deficitMw", "line AC mw", "line AC price"];
    expect(ofGrid(csvSeries({}, schedule, large))).toEqual(few);
    expect(ofGrid(csvSeries({ wholeGrid: false }))).toEqual(few);
    expect(writeScheduleCsv(large, schedule, { wholeGrid: true })).toContain("bus,Spare 33999,");
  });

  it("has its flows worked out, and no bus prices, if another program wrote it", () => {
    const series = csvSeries({}, edited(triangle().schedule, { "grid.prices": undefined, "grid.lines": [] }));
    expect(series["line AC mw"]).toEqual(near([60, 80, 80]));
    expect(series).not.toHaveProperty(["bus C marginalCost"]);
  });

  it("lists overloaded lines before congested ones, in the workbook and the summary", () => {
    const soft = edited(triangle().source, { "grid.lines[1].maxMw": 25, "grid.overloadCost": 10 });
    expect(rowsOf(writeScheduleWorkbook(soft, schedule), "Congestion").slice(1)).toEqual([
      ["BC", "B", "C", "overloaded", "periods 1-2", ...near([25, 45, 250, 0])],
      ["AC", "A", "C", "congested", "periods 2-3", 80, 0, 0, 90],
    ]);
    expect(gridLines(soft, schedule)).toEqual([
      "  Overloaded   BC (B → C): by up to 45 MW in periods 1-2, costing 250 BRL",
      "  Congested    AC (A → C): up to 90 BRL/MWh in periods 2-3",
      "  Load shed    Isle: 2.5 MWh in period 2",
    ]);
    expect(describeCase(soft)).toMatch(/4 buses, 3 lines, 1 link$/);
  });

  it("gives DESSEM's tables the demand of each subsystem's buses", () => {
    expect(writeDessemTables(source, schedule)["pdo_sist.dat"]).toMatch(/South *;[^;]*; +175\.00 *;/);
  });
});

it("the example takes an outage from CSV, and the commands show the congestion that follows", async () => {
  const folder = scratchFolder({
    "ring.json": readFileSync(join(ROOT, "examples/ring.json"), "utf8"),
    "out.csv": [
      "period,Gorge",
      ...Array.from({ length: 12 }, (_, t) => `${t + 1},${t === 9 ? "no" : "yes"}`),
    ].join("\n"),
  });
  await cascata(folder, "convert ring.json case.xlsx --line-in-service out.csv");
  const { stdout } = await cascata(folder, "solve case.xlsx --gap 0.05 --threads 1 --out schedule.json");
  expect(stdout).toMatch(/Congested[^]*Valley 1 \(Lower dam → City\): up to/);
  await cascata(folder, "export case.xlsx schedule.json all.csv --whole-grid");
  expect(readFileSync(join(folder, "all.csv"), "utf8")).toMatch(/^line,Gorge,,,10,[^,]*,mw,0,MW/m);
});
