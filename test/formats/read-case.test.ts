import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { formatJson, parseCase, parseSchedule, readCaseFile } from "../../src/formats/index.ts";
import { LIMITS } from "../../src/model/limits.ts";
import { everyFieldCase, pglibInstance } from "../support/cases.ts";
import { edited, problemsOf } from "../support/problems.ts";
import { cascade } from "../support/schedules.ts";

const text = formatJson(everyFieldCase());

describe("a JSON case", () => {
  it("is read from text, bytes or a value", () => {
    for (const input of [text, `\ufeff${text}`, new TextEncoder().encode(text), everyFieldCase()])
      expect(parseCase(input)).toStrictEqual(everyFieldCase());
  });

  it.each(["utf-8", "utf-16le", "utf-16be", "utf-32le"])(
    "is read from %s, with or without a byte-order mark",
    async (encoding) => {
      for (const addBOM of [true, false])
        expect(await readCaseFile(iconv.encode(text.replaceAll("\n", "\r\n"), encoding, { addBOM }))).toEqual(
          { case: everyFieldCase(), warnings: [] },
        );
    },
  );

  it("is refused if it is UTF-8 but for a stray byte", async () => {
    const bytes = Buffer.from(text);
    bytes[bytes.indexOf("Every")] = 0xc9;
    expect(await problemsOf(() => parseCase(bytes))).toMatchObject([
      { code: "INVALID_TEXT", place: "line 4" },
    ]);
  });

  it("is read from Windows-1252 with a warning, or from the encoding that is set", async () => {
    const source = { ...everyFieldCase(), currency: "€" };
    expect(await readCaseFile(iconv.encode(formatJson(source), "windows-1252"))).toMatchObject({
      case: source,
      warnings: [{ code: "ENCODING_ASSUMED" }],
    });
    expect(await readCaseFile(iconv.encode(text, "cp850"), { encoding: "cp850" })).toEqual({
      case: everyFieldCase(),
      warnings: [],
    });
    expect(await problemsOf(() => readCaseFile(Buffer.from(text), { encoding: "morse" }))).toMatchObject([
      { code: "INVALID_SETTING" },
    ]);
  });

  it.each(
    [
      [" \n", "INVALID_JSON", "file", "empty"],
      ['{\n  "name": "A",\n}', "INVALID_JSON", "line 3, column 1", "comma too many"],
      ['{ "a": NaN }', "INVALID_JSON", "line 1, column 8", '"NaN"'],
      ['{ "a": [1, 2', "INVALID_JSON", "line 1, column 13", "ends too early"],
      ["// note\n{}", "INVALID_JSON", "line 1, column 1", "no comments"],
      ['{ "name": "A",\n "name": "B" }', "DUPLICATE_FIELD", "line 2, column 2", '"name" is given twice'],
      ["[".repeat(1e6), "LIMIT_EXCEEDED", "line 1, column 33", "deeper than 32"],
      [`[${"0,".repeat(LIMITS.values)}0]`, "LIMIT_EXCEEDED", "file", "2,000,000 values"],
      [" ".repeat(LIMITS.fileBytes + 1), "LIMIT_EXCEEDED", "file", "32 MiB"],
    ].map(([input, code, place, words]) => ({ input, code, place, words })),
  )("is refused at $place: $words", async ({ input, code, place, words }) => {
    expect(await problemsOf(() => parseCase(input))).toMatchObject([
      { code, place, message: expect.stringContaining(words) },
    ]);
  });
});

describe("a pglib-uc instance", () => {
  const withGasPoints = (pairs, edits = {}) =>
    readCaseFile(
      JSON.stringify(
        edited(pglibInstance(), {
          "thermal_generators.Gas.piecewise_production": pairs.map(([mw, cost]) => ({ mw, cost })),
          ...edits,
        }),
      ),
    );

  it("maps field for field onto a case with one subsystem", async () => {
    const { case: mapped, warnings } = await readCaseFile(JSON.stringify(pglibInstance()), { name: "day" });
    expect(warnings).toEqual([]);
    expect(mapped).toMatchObject({
      name: "day",
      horizon: { periods: 3, periodMinutes: 60 },
      subsystems: [{ name: "System", demandMw: [60, 130, 80] }],
      spinningReserves: [{ requirementMw: [3, 6, 4] }],
      renewables: [{ name: "Wind", subsystem: "System", minMw: [0, 1, 0], maxMw: [5, 10, 5] }],
    });
    expect(mapped.thermalUnits![0].initial).toEqual({ on: true, hours: 10, mw: 50 });
    expect(mapped.thermalUnits![1]).toEqual({
      name: "Gas",
      subsystem: "System",
      minMw: 10,
      maxMw: 50,
      cost: {
        points: [
          { mw: 10, cost: 600 },
          { mw: 50, cost: 2600 },
        ],
      },
      startCost: {
        steps: [
          { afterHours: 2, cost: 200 },
          { afterHours: 6, cost: 300 },
        ],
      },
      minUpHours: 1,
      minDownHours: 2,
      rampUpMwPerHour: 60,
      rampDownMwPerHour: 70,
      startupLimitMw: 45,
      shutdownLimitMw: 40,
      mustRun: false,
      initial: { on: false, hours: 12, mw: 0 },
    });
  });

  it("keeps points that carry rounding noise", async () => {
    const read = await withGasPoints([
      [10.000000000000002, 600],
      [30, 1600.00000001],
      [49.99999999999999, 2600],
    ]);
    expect(read.warnings).toEqual([]);
    expect(read.case.thermalUnits![1].cost.points).toHaveLength(3);
  });

  it("may have a unit of fixed output, whose points repeat", async () => {
    const read = await withGasPoints(
      [
        [10, 600],
        [10, 600],
      ],
      { "thermal_generators.Gas.power_output_maximum": 9.999999999999998 },
    );
    expect(read.case.thermalUnits![1].cost.points).toEqual([{ mw: 10, cost: 600 }]);
  });

  it("loses the points above a curve's hull, with a warning", async () => {
    const read = await withGasPoints([
      [10, 600],
      [20, 1500],
      [30, 2000],
      [50, 2600],
    ]);
    expect(read.case.thermalUnits![1].cost.points!.map(({ mw }) => mw)).toEqual([10, 50]);
    expect(read.warnings).toMatchObject([{ code: "COST_MADE_CONVEX", item: "Gas" }]);
  });

  it("has its faults named in its own terms", async () => {
    const faulty = edited(pglibInstance(), {
      demand: [1],
      "thermal_generators.Gas.ramp_up_limit": undefined,
    });
    expect(await problemsOf(() => parseCase(faulty))).toMatchObject([
      { code: "WRONG_LENGTH", place: "demand" },
      { code: "MISSING_FIELD", place: "thermal_generators.Gas.ramp_up_limit" },
    ]);
  });
});

describe("a schedule file", () => {
  it("may leave out empty lists, and give 0 and 1 for on", () => {
    const { schedule } = cascade();
    const written = edited(cascade().schedule, {
      thermalUnits: undefined,
      "reservoirs[1].unitGroups": undefined,
      "reservoirs[0].unitGroups[0].units[0].on": [1, 1],
    });
    expect(parseSchedule(formatJson(written))).toEqual(schedule);
  });

  it("has its faults named by place and item", async () => {
    const faulty = JSON.stringify(edited(cascade().schedule, { "channels[0].flowM3s[1]": "4" }));
    expect(await problemsOf(() => parseSchedule(faulty))).toMatchObject([
      { place: "channels[0].flowM3s[1]", item: "Pump" },
    ]);
  });
});
