import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { loadSeries, writeCaseWorkbook } from "../../src/formats/index.ts";
import type { Case } from "../../src/model/case.ts";
import { everyFieldCase } from "../support/cases.ts";
import { problemsOf } from "../support/problems.ts";

function base(horizon = {}, names = ["São Paulo", "Sul", "Norte"]): Case {
  return {
    formatVersion: 1,
    name: "Series",
    horizon: { periods: 3, periodMinutes: 60, start: "2009-03-02T23:00:00-03:00", ...horizon },
    subsystems: names.map((name) => ({ name, demandMw: 7 })),
  };
}

const load = (input, options = {}, source = base()) =>
  loadSeries(source, input, { kind: "DEMAND", ...options });
const demands = (...parameters) => load(...parameters).case.subsystems.map(({ demandMw }) => demandMw);

const EXPECTED = [[11543.2, 1234, 900], [5.5, -2, 0], 7];
const CLEAN = "period,São Paulo,Sul\n1,11543.2,5.5\n2,1234,-2\n3,900,0\n";
const BRAZILIAN = "Período;São Paulo;Sul\r\n1;11.543,2;5,5\r\n2;1.234;-2\r\n3;900;0\r\n";
const timed = (heading, ...times) =>
  `${heading};São Paulo;Sul\n${times[0]};11543,2;5,5\n${times[1]};1234;-2\n${times[2]};900;0`;

describe("a CSV file", () => {
  it("replaces the series that it names, in a copy of the case", () => {
    const source = base();
    expect(load(CLEAN, {}, source)).toMatchObject({ names: ["São Paulo", "Sul"], warnings: [] });
    expect(demands(CLEAN)).toEqual(EXPECTED);
    expect(source).toEqual(base());
  });

  it("gives inflows and renewable output too", () => {
    const file = (name) =>
      [`period,${name}`, ...[1, 2, 3, 4, 5, 6].map((period) => `${period},${period * 10}`)].join("\n");
    expect(
      load(file("agua alta"), { kind: "INFLOW" }, everyFieldCase()).case.reservoirs![0].inflowM3s,
    ).toEqual([10, 20, 30, 40, 50, 60]);
    expect(load(file("Wind"), { kind: "RENEWABLE" }, everyFieldCase()).case.renewables![0].maxMw).toEqual([
      10, 20, 30, 40, 50, 60,
    ]);
  });

  it.each([
    ["a byte-order mark", Buffer.from(`\ufeff${CLEAN}`)],
    ["UTF-16 and tabs", iconv.encode(BRAZILIAN.replaceAll(";", "\t"), "utf-16le", { addBOM: true })],
    ["Windows-1252", iconv.encode(BRAZILIAN, "windows-1252")],
    ["semicolons, decimal commas and thousands points", BRAZILIAN],
    ["quoted thousands commas", 'period,São Paulo,Sul\n1,"11,543.2",5.5\n2,"1,234",-2\n3,900,0'],
    ["quoted decimal commas", 'period,São Paulo,Sul\n1,"11543,2","5,5"\n2,1234,-2\n3,900,0'],
    [
      "thousands spaces, exponents and a true minus",
      "period;São Paulo;Sul\n1;11\u00a0543,2;+5,5\n2;1,234E+03;−2\n3;900;0",
    ],
    ["a sep= line and bare carriage returns", `sep=|\r${CLEAN.replaceAll(",", "|").replaceAll("\n", "\r")}`],
    [
      "a title, notes and empty rows and columns",
      `Carga, março de 2009\n\nSul\n;;;\n${BRAZILIAN.replaceAll("\r\n", ";;\n\n")}# fonte: ONS`,
    ],
    ["stray spaces", ' period , "São Paulo" , Sul \n 1 , 11543.2 ,\t5.5\n2,1234 ,-2\n3, 900,0 \n   \n'],
    [
      "other case, no accents, units and decomposed letters",
      CLEAN.replace("period,São Paulo,Sul", "PERI\u0301ODO,SAO  PAULO (MW),sul [MW]"),
    ],
    [
      "rows and columns in another order, and a column of notes",
      "Sul,# why,period,São Paulo\n0,holiday,3,900\n5.5,,1,11543.2\n-2,,2,1234",
    ],
    [
      "a row for each name and period",
      "periodo;subsistema;carga\n1;Sul;5,5\n1;sao paulo;11.543,2\n2;Sul;-2\n2;São Paulo;1.234\n3;Sul;0\n3;São Paulo;900",
    ],
    ["a row of units", CLEAN.replace("\n", "\n-,MW,(MWmed)\n")],
    ["no period column", "São Paulo,Sul\n11543.2,5.5\n1234,-2\n900,0"],
    ["an unknown heading over the periods", timed("t", 1, 2, 3)],
    ["ISO times", timed("start", "2009-03-02T23:00:00-03:00", "2009-03-03 00:00", "2009-03-03T01:00")],
    [
      "times in UTC",
      timed("time", "2009-03-03T02:00:00Z", "2009-03-03T03:00:00.000Z", "2009-03-03T04:00+00:00"),
    ],
    ["day-first dates", timed("Data/Hora", "02/03/2009 23:00", "3/3/09", "03.03.2009 01:00:00")],
    [
      "month names and a twelve-hour clock",
      timed("", "02-Mar-2009 11:00 PM", "3 de março de 2009 0h", "Mar 3, 2009 1:00 am"),
    ],
    ["a date and a time column", timed("Data;Hora", "02/03/2009;23:00", "02/03/2009;24:00", "03/03/2009;1")],
    ["times of day", timed("hora", "23:00", "00:00", "01:00")],
  ])("gives the same result with %s", (_, input) => {
    expect(demands(input)).toEqual(EXPECTED);
  });

  it("may have one column with decimal commas", () => {
    expect(demands("Sul\n1,5\n2,5\n3")[1]).toEqual([1.5, 2.5, 3]);
  });

  it("tells apart names that differ only in case, and takes numbers and time words as names", () => {
    expect(
      demands("period,a,A,2,Hora\n1,1,2,3,4\n2,1,2,3,4\n3,1,2,3,4", {}, base({}, ["A", "a", "2", "Hora"])),
    ).toEqual([
      [2, 2, 2],
      [1, 1, 1],
      [3, 3, 3],
      [4, 4, 4],
    ]);
  });
});

describe("what a file leaves open", () => {
  const ambiguous = "Carga\n\nperiod;Sul\n1;900\n2;1.234\n3;2.500";

  it("is named by its cell, and resolved by the decimal separator", async () => {
    expect(await problemsOf(() => load(ambiguous))).toMatchObject([
      {
        code: "AMBIGUOUS_NUMBER",
        place: "cell B5",
        message: expect.stringMatching(/"1.234".*1.234 with a decimal point, 1234 with a decimal comma/),
      },
    ]);
    expect(demands(ambiguous, { decimalSeparator: "," })[1]).toEqual([900, 1234, 2500]);
    expect(demands(ambiguous, { decimalSeparator: "." })[1]).toEqual([900, 1.234, 2.5]);
  });

  it("is resolved by any number that has one reading", () => {
    expect(demands(ambiguous.replace("900", "0.900"))[1]).toEqual([0.9, 1.234, 2.5]);
    expect(demands(ambiguous.replace("900", "1.000.900"))[1]).toEqual([1_000_900, 1234, 2500]);
  });

  it("is never settled by reading a date month first unasked", async () => {
    const monthFirst = timed("date", "03/02/2009 23:00", "03/03/2009 00:00", "03/03/2009 01:00");
    expect(await problemsOf(() => load(monthFirst))).toMatchObject([
      { place: "cell A2", message: expect.stringContaining("date order") },
    ]);
    expect(demands(monthFirst, { dateOrder: "MONTH_FIRST" })).toEqual(EXPECTED);
    expect(
      demands(
        timed("date", "03/12/2009 23:00", "03/13/2009 00:00", "03/13/2009 01:00"),
        {},
        base({ start: "2009-03-12T23:00" }),
      ),
    ).toEqual(EXPECTED);
  });

  it.each([
    ["ENCODING_ASSUMED", iconv.encode(CLEAN, "windows-1252"), {}],
    ["COLUMN_IGNORED", CLEAN.replace("Sul", "Sul,Remarks").replace("-2", "-2,holiday"), {}],
    ["PERIODS_FROM_ZERO", timed("period", 0, 1, 2), {}],
    [
      "START_ASSUMED",
      timed("date", "2020-01-01 05:00", "2020-01-01 06:00", "2020-01-01 07:00"),
      { start: undefined },
    ],
  ])("is told in a warning %s where one reading is all but certain", (code, input, horizon) => {
    expect(load(input, {}, base(horizon)).warnings).toMatchObject([{ code }]);
    expect(demands(input, {}, base(horizon))).toEqual(EXPECTED);
  });
});

describe("a faulty CSV file", () => {
  it.each([
    ["INVALID_NUMBER", "cell C3", '"n/a"', CLEAN.replace("-2", "n/a")],
    ["INVALID_NUMBER", "cell C3", "an empty cell", CLEAN.replace(",-2", "")],
    ["INVALID_NUMBER", "cell C3", '"1.2.3"', CLEAN.replace("-2", "1.2.3")],
    [
      "INVALID_NUMBER",
      "cell C2",
      'cell B2 ("11.543,2") has a decimal comma',
      BRAZILIAN.replace("5,5", "5.5"),
    ],
    ["OUT_OF_RANGE", "cell B4", "at most", CLEAN.replace("900", "9e30")],
    ["NO_HEADER", "cell D2", "need quotes", CLEAN.replace("5.5", "5,5")],
    ["NO_HEADER", "file", "No header row", "1,2\n2,3\n3,4"],
    ["UNKNOWN_NAME", "cell C1", 'Did you mean "Sul"?', CLEAN.replace("Sul", "Sol")],
    ["DUPLICATE_NAME", "cell C1", "cell B1", CLEAN.replace("Sul", "sao paulo")],
    ["WRONG_LENGTH", "cell B1", "no row for period 2 of 3", CLEAN.replace("2,1234,-2\n", "")],
    ["INVALID_PERIOD", "cell B4", "Period 2 is given twice", timed("period", 1, 2, 2)],
    ["INVALID_PERIOD", "cell A4", "outside the horizon", timed("period", 1, 2, 4)],
    ["INVALID_PERIOD", "cell A5", '"Total"', `${CLEAN}Total,1,2`],
    ["INVALID_PERIOD", "cell A3", "not the start of a period", timed("time", "23:00", "00:10", "01:00")],
    [
      "INVALID_PERIOD",
      "cell A4",
      "period 3 starts at 2009-03-03T01:00:00-03:00",
      timed("period;start", "1;", "2;", "3;2009-03-03 00:00"),
    ],
    ["INVALID_CSV", "after row 2", "not closed", CLEAN.replace("1234", '"1234')],
    ["INVALID_CSV", "file", "no series", ""],
    ["INVALID_CSV", "file", "workbook", writeCaseWorkbook(base())],
  ])("is refused with %s at %s: %s", async (code, place, words, input) => {
    expect(await problemsOf(() => load(input))).toMatchObject([
      { code, place, message: expect.stringContaining(words) },
    ]);
  });

  it("is refused where a name could be either of two", async () => {
    expect(await problemsOf(() => load("period,SUL\n1,1", {}, base({}, ["Sul", "sul"])))).toMatchObject([
      { code: "AMBIGUOUS_NAME", place: "cell B1" },
    ]);
  });

  it("is refused if it has too many cells", async () => {
    expect(await problemsOf(() => load(CLEAN + ",".repeat(2e6)))).toMatchObject([{ code: "LIMIT_EXCEEDED" }]);
  });
});
