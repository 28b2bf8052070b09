import { describe, expect, it } from "vitest";
import { loadSeries, readForecasts } from "../../src/formats/index.ts";
import type { Case } from "../../src/model/case.ts";
import { problemsOf } from "../support/problems.ts";

const horizonOf = (periods, periodMinutes, start?, more = {}) => ({ periods, periodMinutes, start, ...more });
const DAY = horizonOf(24, 60, "2025-03-03T00:00:00-03:00");
const HALF_HOURS = horizonOf(48, 30, DAY.start);
const ONE_HOUR = horizonOf(2, 30, DAY.start);
const FROM_SIX = horizonOf(24, 60, "2025-03-03T06:00:00-03:00");
const EVENING = horizonOf(4, 60, "2025-03-03T17:00:00-03:00");
const TWO_DAYS = horizonOf(48, 60, DAY.start);
const UNEQUAL = horizonOf(4, 30, DAY.start, { durationsMinutes: [30, 30, 60, 120] });

const caseOf = (horizon, names = ["SE"]): Case => ({
  formatVersion: 1,
  name: "Times",
  horizon: JSON.parse(JSON.stringify(horizon)),
  subsystems: names.map((name) => ({ name })),
  reservoirs: [{ name: "Lake", minVolumeHm3: 0, maxVolumeHm3: 10, initialVolumeHm3: 5 }],
});

const range = (first, last) => Array.from({ length: last - first + 1 }, (_, index) => first + index);
const clock = (hour) => `${String(Math.floor(hour)).padStart(2, "0")}:${hour % 1 ? "30" : "00"}`;
const twice = (values) => values.flatMap((value) => [value, value]);
/** The rows hold 101, 102 and so on. */
const table = (heading, times) =>
  [`${heading};SE`, ...times.map((time, row) => `${time};${101 + row}`)].join("\n");
const on = (date, times, mark = " ") => times.map((time) => `${date}${mark}${time}`);

function read(input, horizon, options = {}) {
  const { case: loaded, warnings } = loadSeries(caseOf(horizon), input, { kind: "DEMAND", ...options });
  const codes = warnings.filter(({ path }) => path.length === 0).map(({ code }) => code);
  return { values: loaded.subsystems[0].demandMw, inflow: loaded.reservoirs![0].inflowM3s, codes };
}
const refusal = async (...parameters) => (await problemsOf(() => read(...parameters)))[0];

const STARTS = range(0, 23).map(clock);
const ENDS = range(1, 24).map(clock);
const IN_ORDER = range(101, 124);
const FROM_SEVENTH = [...range(107, 124), ...range(101, 106)];

describe("times that mark the ends of their intervals", () => {
  it.each([
    ["01:00 to 24:00", table("hora", ENDS), ["TIMES_ARE_ENDS"]],
    ["01:00 to 00:00", table("time", [...ENDS.slice(0, 23), "00:00"]), ["TIMES_ARE_ENDS"]],
    [
      "1h to 24h",
      table(
        "horário",
        range(1, 24).map((hour) => `${hour}h`),
      ),
      ["TIMES_ARE_ENDS"],
    ],
    ["a date and hours 1 to 24", table("Data;Hora", on("03/03/2025", range(1, 24), ";")), ["TIMES_ARE_ENDS"]],
    [
      "dates up to the next midnight",
      table("timestamp", [...on("2025-03-03", ENDS.slice(0, 23)), "2025-03-04 00:00"]),
      ["TIMES_ARE_ENDS"],
    ],
    [
      "period numbers beside them",
      table(
        "period;time",
        ENDS.map((time, row) => `${row + 1};${time}`),
      ),
      ["TIMES_ARE_ENDS"],
    ],
    ["hours 1 to 24", table("hour", range(1, 24)), []],
    ["Hour Ending", table("Date;Hour Ending", on("20250303", range(1, 24), ";")), []],
    [
      "HE01",
      table(
        "hour",
        range(1, 24).map((hour) => `HE${String(hour).padStart(2, "0")}`),
      ),
      [],
    ],
    ["hora (fim)", table("hora (fim)", ENDS), []],
    [
      "both ends in two columns",
      table(
        "Início;Fim",
        STARTS.map((time, row) => `${time};${ENDS[row]}`),
      ),
      [],
    ],
    [
      "both ends in one cell",
      table(
        "hora",
        STARTS.map((time, row) => `${time}-${ENDS[row]}`),
      ),
      [],
    ],
    [
      "last minutes",
      table(
        "intervalo",
        STARTS.map((time) => `${time} às ${time.replace(":00", ":59")}`),
      ),
      [],
    ],
  ])("are read from %s", (_, input, codes) => {
    expect(read(input, DAY)).toMatchObject({ values: IN_ORDER, codes });
  });

  it("are read for half hours, and for a horizon that starts at another hour", () => {
    const ends = range(1, 48).map((half) => clock(half / 2));
    expect(read(table("hora", ends), HALF_HOURS).values).toEqual(range(101, 148));
    expect(read(table("hora", ENDS), FROM_SIX).values).toEqual(FROM_SEVENTH);
  });

  it.each([
    ["they fit only as ends, in part of a day", table("time", ["00:30", "01:00"]), ONE_HOUR, [101, 102]],
    [
      "they are in order only as ends",
      table(
        "time",
        range(7, 30).map((hour) => clock(hour % 24)),
      ),
      FROM_SIX,
      IN_ORDER,
    ],
    [
      "the horizon starts at 01:00",
      table("time", ENDS),
      { ...DAY, start: "2025-03-03T01:00" },
      [...range(102, 124), 101],
    ],
  ])("need the setting where %s", async (_, input, horizon, values) => {
    expect(await refusal(input, horizon)).toMatchObject({
      code: "AMBIGUOUS_TIME",
      message: expect.stringContaining("Set the time labels"),
    });
    expect(read(input, horizon, { timeLabels: "END" })).toMatchObject({ values, codes: [] });
  });

  it("need it too under a heading that they belie", async () => {
    expect((await refusal(table("início", ENDS), DAY)).code).toBe("AMBIGUOUS_TIME");
    expect(read(table("início", ENDS), DAY, { timeLabels: "END" }).values).toEqual(IN_ORDER);
  });

  it("are taken as starts when the setting says so", () => {
    expect(read(table("hora", ENDS), DAY, { timeLabels: "START" }).values).toEqual([124, ...range(101, 123)]);
  });
});

describe("whole hours", () => {
  it.each([
    [range(0, 23), DAY, IN_ORDER],
    [range(17, 20), EVENING, range(101, 104)],
    [[...range(6, 23), ...range(0, 5)], FROM_SIX, IN_ORDER],
    [[...range(7, 24), ...range(1, 6)], FROM_SIX, IN_ORDER],
    [[...range(0, 23), ...range(0, 23)], TWO_DAYS, range(101, 148)],
    [[...range(1, 24), ...range(1, 24)], TWO_DAYS, range(101, 148)],
    [range(1, 48), TWO_DAYS, range(101, 148)],
  ])("are those of the clock in table %#", (hours, horizon, values) => {
    expect(read(table("Hora", hours), horizon).values).toEqual(values);
  });

  it.each([
    [range(0, 23), FROM_SIX],
    [range(1, 24), FROM_SIX],
    [range(0, 3), EVENING],
    [[1, 2], ONE_HOUR],
    [[1, 2], horizonOf(2, 30)],
  ])("are not taken for period numbers in table %#", async (hours, horizon) => {
    expect(await refusal(table("hour", hours), horizon)).toMatchObject({
      code: "AMBIGUOUS_TIME",
      message: expect.stringContaining('head the column "period"'),
    });
    expect(read(table("period", hours), horizon).values).toEqual(range(101, 100 + hours.length));
  });

  it("are those of the clock once the setting is given", () => {
    expect(read(table("hour", range(0, 23)), FROM_SIX, { timeLabels: "START" }).values).toEqual(FROM_SEVENTH);
    expect(read(table("hour", range(1, 24)), FROM_SIX, { timeLabels: "END" }).values).toEqual(FROM_SEVENTH);
  });

  it("count the periods, with a warning, where no clock fits", () => {
    expect(read(table("hora", range(1, 48)), HALF_HOURS)).toMatchObject({
      values: range(101, 148),
      codes: ["HOURS_AS_PERIODS"],
    });
    expect(read(table("hora", range(1, 4)), EVENING)).toMatchObject({
      values: range(101, 104),
      codes: ["HOURS_AS_PERIODS"],
    });
  });

  it("take their minutes from another column", () => {
    expect(read(table("hora;minuto", ["0;30", "0;0"]), ONE_HOUR).values).toEqual([102, 101]);
  });
});

describe("a time zone", () => {
  const inUtc = ["2025-03-03 03:00", "2025-03-03 03:30"];
  it.each([
    "time (UTC)",
    "timestamp_utc",
    "Data/Hora [GMT]",
    "DateTimeUTC",
    "UTC",
    "Horário UTC",
    "Times are in UTC\ntime",
  ])("is read from %j", async (heading) => {
    expect(read(table(heading, inUtc), ONE_HOUR)).toMatchObject({ values: [101, 102], codes: [] });
    expect(await refusal(table(heading, on("2025-03-03", STARTS)), DAY)).toMatchObject({
      code: "INVALID_PERIOD",
      message: expect.stringContaining('"2025-03-03 00:00", at UTC, is outside the horizon'),
    });
  });

  it.each([
    ["hora (horário de Brasília)", 0],
    ["hora (BRT)", 0],
    ["time (local)", 0],
    ["time (UTC-4)", 23],
    ["time (GMT+01:00)", 4],
    ["time (CET)", 4],
    ["time (Europe/Lisbon)", 3],
  ])("in %s moves times of day", (heading, firstHour) => {
    expect(read(table(heading, STARTS), DAY).values![0]).toBe(101 + firstHour);
  });

  it("may hide in a remark, which is told of unless it is a format", () => {
    expect(read(table("time (Tokyo)", STARTS), DAY).codes).toEqual(["HEADING_IGNORED"]);
    expect(read(table("hora (hh:mm)", STARTS), DAY).codes).toEqual([]);
  });

  it("is read from a column of its own", () => {
    expect(
      read(
        table(
          "time;fuso",
          inUtc.map((time) => `${time};UTC`),
        ),
        ONE_HOUR,
      ).values,
    ).toEqual([101, 102]);
  });

  it("is read from the row of units, and moves whole hours too", () => {
    expect(read(table("hour", range(0, 23)).replace("\n", "\nUTC;MW\n"), DAY).values![0]).toBe(104);
  });

  it("is refused if it is not known, and told of if the horizon has none", async () => {
    expect(await refusal(table("time (CST)", STARTS), DAY)).toMatchObject({
      code: "UNKNOWN_TIME_ZONE",
      place: "cell A1",
    });
    expect(read(table("time (UTC)", STARTS), { ...DAY, start: "2025-03-03T00:00" }).codes).toEqual([
      "ZONE_ASSUMED",
    ]);
  });
});

describe("a change of the clocks", () => {
  const autumn = horizonOf(4, 60, "2025-10-26T01:00:00+02:00");
  const repeated = ["01:00", "02:00", "02:00", "03:00"];
  it.each([
    [on("2025-10-26", repeated), autumn],
    [repeated, autumn],
    [on("2025-10-26", ["02:00", "02:30", "02:00", "02:30"]), horizonOf(4, 30, "2025-10-26T02:00+02:00")],
    [on("30/03/2025", ["00:00", "01:00", "03:00", "04:00"]), horizonOf(4, 60, "2025-03-30T00:00+01:00")],
    [
      ["16/02/2019 22:00", "16/02/2019 23:00", "16/02/2019 23:00", "17/02/2019 00:00"],
      horizonOf(4, 60, "2019-02-16T22:00"),
    ],
  ])("is followed in %j", (times, horizon) => {
    expect(read(table("time", times), horizon)).toMatchObject({
      values: range(101, 104),
      codes: ["CLOCK_CHANGE"],
    });
  });

  it("is not assumed on a night when no clocks changed", async () => {
    expect(
      await refusal(table("time", on("2025-08-26", repeated)), {
        ...autumn,
        start: "2025-08-26T01:00+02:00",
      }),
    ).toMatchObject({
      place: "cell B4",
      message: expect.stringMatching(/given twice.*give each time its offset/),
    });
  });
});

describe("a date or a time beside a period's number", () => {
  it.each([
    ["Date;Period", ["2025-07-09;1", "2025-07-09;2"]],
    ["Período;Data", ["1;04/03/2025", "2;04/03/2025"]],
    ["period;time", ["1;14:00", "2;14:30"]],
    ["period;hour", ["1;14", "2;14"]],
  ])("is refused under %s if it contradicts the horizon", async (heading, rows) => {
    expect(await refusal(table(heading, rows), ONE_HOUR)).toMatchObject({
      code: "INVALID_PERIOD",
      message: expect.stringContaining(
        "contradicts the horizon: period 1 starts at 2025-03-03T00:00:00-03:00",
      ),
    });
    const noted = heading.replace(/Date|Data|time|hour/, "# $&");
    expect(read(table(noted, rows), ONE_HOUR).values).toEqual([101, 102]);
  });

  it("is refused if the numbers would carry it past midnight", async () => {
    const input = table("Date;Period", on("2025-03-03", range(1, 24), ";"));
    expect((await refusal(input, FROM_SIX)).message).toContain(
      "period 19 starts at 2025-03-04T00:00:00-03:00",
    );
  });

  it("may be a spreadsheet's count of days", () => {
    expect(read(table("Data", ["45719,02083", "45719"]), ONE_HOUR).values).toEqual([102, 101]);
    expect(read(table("Data;Período", ["45719;1", "45719;2"]), ONE_HOUR).values).toEqual([101, 102]);
  });

  it("lets the numbers begin again each day", () => {
    const rows = [...on("2025-03-04", range(1, 24), ";"), ...on("2025-03-03", range(1, 24), ";")];
    expect(read(table("Date;Period", rows), TWO_DAYS).values).toEqual([...range(125, 148), ...IN_ORDER]);
    expect(read(table("Date;Period", on("2025-03-03", range(18, 21), ";")), EVENING).values).toEqual(
      range(101, 104),
    );
  });
});

describe("rows of another length than the periods", () => {
  it.each([
    ["a day", table("data", ["03/03/2025"]), DAY, Array(24).fill(101)],
    [
      "two days",
      table("dia", ["03/03/2025", "04/03/2025"]),
      FROM_SIX,
      [...Array(18).fill(101), ...Array(6).fill(102)],
    ],
    [
      "days at midnight",
      table("date", ["2025-03-03 00:00", "2025-03-04 00:00"]),
      TWO_DAYS,
      [...Array(24).fill(101), ...Array(24).fill(102)],
    ],
    ["hours", table("time", STARTS), HALF_HOURS, twice(IN_ORDER)],
    ["hours by their ends", table("hora", ENDS), HALF_HOURS, twice(IN_ORDER)],
    ["whole hours", table("hora", range(1, 24)), HALF_HOURS, twice(IN_ORDER)],
    [
      "numbered hours",
      table(
        "period;start",
        STARTS.map((time, row) => `${row + 1};${time}`),
      ),
      HALF_HOURS,
      twice(IN_ORDER),
    ],
    ["quarter hours", table("time", ["00:00", "00:15", "00:30", "00:45"]), ONE_HOUR, [101.5, 103.5]],
    ["hours, on unequal periods", table("time", STARTS.slice(0, 4)), UNEQUAL, [101, 101, 102, 103.5]],
  ])("are spread or averaged, with a warning: %s", (_, input, horizon, values) => {
    expect(read(input, horizon)).toMatchObject({ values, codes: expect.arrayContaining(["RESAMPLED"]) });
  });

  it("are cut to the horizon if they are days or weeks", () => {
    const days = table("data", ["02/03/2025", "03/03/2025", "04/03/2025"]);
    expect(read(days, ONE_HOUR)).toMatchObject({ values: [102, 102], codes: ["ROWS_IGNORED", "RESAMPLED"] });
    expect(read(table("data", ["01/03/2025", "08/03/2025"]), ONE_HOUR).values).toEqual([101, 101]);
  });

  it("are not needed for unequal periods", () => {
    const exact = { values: range(101, 104), codes: [] };
    expect(read(table("time", ["00:00", "00:30", "01:00", "02:00"]), UNEQUAL)).toMatchObject(exact);
    expect(read(table("end", ["00:30", "01:00", "02:00", "04:00"]), UNEQUAL)).toMatchObject(exact);
  });

  it.each([
    ["another day", table("data", ["04/03/2025"]), DAY, "outside the horizon"],
    ["too few days", table("data", ["03/03/2025"]), TWO_DAYS, "no row for periods 25-48"],
    ["one row at midnight", table("time", ["2025-03-03 00:00"]), DAY, "no row for periods 2-24"],
    ["a lost hour", table("time", STARTS.toSpliced(5, 1)), DAY, "no row for period 6 of"],
    ["half a day of hours", table("time", STARTS.slice(0, 12)), HALF_HOURS, "no row for periods 25-48"],
    ["half as many numbers", table("period", range(1, 24)), HALF_HOURS, "give its time or date"],
  ])("are not made up from %s", async (_, input, horizon, words) => {
    expect((await refusal(input, horizon)).message).toContain(words);
  });
});

describe("a unit", () => {
  it.each([
    ["period,SE (GW)\n1,41.5\n2,0.07", [41_500, 70]],
    ["período;SE[kW]\n1;41500\n2;70", [41.5, 0.07]],
    ["period,SE (GW médios)\n1,41.5\n2,0.07", [41_500, 70]],
    ["period,SE (MWh)\n1,41.5\n2,10", [83, 20]],
    ["period,SE (MWh/h)\n1,41.5\n2,10", [41.5, 10]],
    ["period,SE\n-,GW\n1,41.5\n2,0.07", [41_500, 70]],
    ["Carga em GW\nperiod,SE\n1,41.5\n2,0.07", [41_500, 70]],
    ["After the loss of 2 GW\nperiod,SE\n1,41.5\n2,10", [41.5, 10]],
    ["period,name,load (GW)\n1,SE,41.5\n2,SE,0.07", [41_500, 70]],
    ["period,name,carga_gw\n1,SE,41.5\n2,SE,0.07", [41_500, 70]],
    ["Day 3 (GW)\nperiod,SE\n1,41.5\n2,0.07", [41_500, 70]],
    ["Load in MW, 5 % higher\nperiod,SE\n1,41.5\n2,10", [41.5, 10]],
    ["period,SE,unidade\n1,41.5,GW\n2,0.07,GW", [41_500, 70]],
    ["period,name,source,value,unit\n1,SE,model,41.5,GW\n2,SE,model,0.07,GW", [41_500, 70]],
    ["period,SE_GW\n1,41.5\n2,0.07", [41_500, 70]],
    ["date,SE (GWh)\n2025-03-03,2.4", [100, 100]],
  ])("is converted in %j", (input, values) => {
    expect(read(input, ONE_HOUR).values).toEqual(values);
  });

  it.each([
    ["m³/s", 8.64],
    ["L/s", 0.00864],
    ["hm³/dia", 100],
    ["hm3", 100],
    ["cfs", 0.244657555],
  ])("of inflow may be %s", (unit, m3s) => {
    expect(read(`data;Lake (${unit})\n03/03/2025;8,64`, DAY, { kind: "INFLOW" }).inflow![23]).toBeCloseTo(
      m3s,
      8,
    );
  });

  it.each(["%", "p.u.", "m³/s", "mil MW", "k MW", "ML/day", "MW x 1000", "10³ MW", "MWmês", "MVA"])(
    "is refused if it is %s",
    async (unit) => {
      expect(await refusal(`period;SE (${unit})\n1;1\n2;2`, ONE_HOUR)).toMatchObject({
        code: "WRONG_UNIT",
        place: "cell B1",
        message: expect.stringContaining(unit),
      });
    },
  );

  it.each([
    "Carga em %\nperiod;SE\n1;1\n2;2",
    "Load in 1000 MW\nperiod;SE\n1;1\n2;2",
    "period;SE\n;p.u.\n1;1\n2;2",
    "period;SE;unit\n1;1;MW\n2;2;GW",
  ])("is refused in %j", async (input) => {
    expect((await refusal(input, ONE_HOUR)).code).toBe("WRONG_UNIT");
  });

  it("is told from a remark, and from a part of a name", () => {
    expect(read("period;SE (previsto)\n1;1\n2;2", ONE_HOUR)).toMatchObject({
      values: [1, 2],
      codes: ["HEADING_IGNORED"],
    });
    const { case: loaded } = loadSeries(caseOf(ONE_HOUR, ["SE (GW)"]), "period;se (gw)\n1;1\n2;2", {
      kind: "DEMAND",
    });
    expect(loaded.subsystems[0].demandMw).toEqual([1, 2]);
  });
});

describe("a file of several forecasts", () => {
  const forecastsOf = (input, names = ["SE", "S"]) =>
    readForecasts(caseOf(ONE_HOUR, names), input, { kind: "DEMAND" }).forecasts;
  const forecast = (name, se, s) => ({
    name,
    series: [
      { name: "SE", values: se },
      { name: "S", values: s },
    ],
  });

  it.each([
    "cenário;period;se;s\nlow;1;1;3\nhigh;1;5;7\nlow;2;2;4\nhigh;2;6;8",
    "period;name;forecast;MW\n1;SE;low;1\n2;SE;low;2\n1;S;low;3\n2;S;low;4\n1;SE;high;5\n2;SE;high;6\n1;S;high;7\n2;S;high;8",
    "time;SE / low;S / low;SE / high;S / high (kW)\n00:00;1;3;5;7000\n00:30;2;4;6;8000",
    "period;low_SE;S (low);SE - high;S high\n1;1;3;5;7\n2;2;4;6;8",
    "period;subsistema;low;high\n1;SE;1;5\n2;SE;2;6\n1;S;3;7\n2;S;4;8",
  ])("gives a set of series for each from %j", (input) => {
    expect(forecastsOf(input)).toEqual([forecast("low", [1, 2], [3, 4]), forecast("high", [5, 6], [7, 8])]);
  });

  it("shares a column that names no forecast, and needs no item's name if there is only one", () => {
    expect(forecastsOf("period;SE / a;SE / b;S\n1;1;5;3\n2;2;6;4")).toEqual([
      forecast("a", [1, 2], [3, 4]),
      forecast("b", [5, 6], [3, 4]),
    ]);
    expect(forecastsOf("period;min;P50;max\n1;1;2;3\n2;4;5;6", ["SE"]).map(({ name }) => name)).toEqual([
      "min",
      "P50",
      "max",
    ]);
  });

  it.each([
    ["NO_HEADER", "file", "period;SE;S\n1;1;1\n2;1;1"],
    ["UNKNOWN_NAME", "cell C1", "period;SE / a;N / a\n1;1;1\n2;1;1"],
    ["WRONG_LENGTH", "cell C1", "forecast;period;SE\na;1;1\na;2;1\nb;1;1"],
    ["OUT_OF_RANGE", "cell C3", "period;SE / a;SE / b\n1;1;1\n2;1;9e30"],
  ])("is refused with %s at %s", async (code, place, input) => {
    expect(await problemsOf(() => forecastsOf(input))).toMatchObject([{ code, place }]);
  });
});
