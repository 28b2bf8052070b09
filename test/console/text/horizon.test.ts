import { expect, test } from "vitest";
import {
  clockName,
  clockTicks,
  describeHorizon,
  meanOverTime,
  overTime,
  periodLabel,
} from "../../../src/console/text/horizon.ts";

const horizon = (start, periods = 6, periodMinutes = 30) => ({ start, periods, periodMinutes });

test.each([
  ["2025-03-03T23:00:00-03:00", "Time (UTC−03:00)", "3 Mar 23:30–00:00"],
  ["2025-03-03 23:00+0530", "Time (UTC+05:30)", "3 Mar 23:30–00:00"],
  ["2025-03-03T23:00:00.000Z", "Time (UTC)", "3 Mar 23:30–00:00"],
  ["2025-03-03T23:00", "Time", "3 Mar 23:30–00:00"],
  ["2025-03-03", "Time", "3 Mar 00:30–01:00"],
  [null, "Time from the start", "00:30–01:00"],
])("a horizon that starts at %s keeps its own clock", (start, name, second) => {
  expect(clockName(horizon(start))).toBe(name);
  expect(periodLabel(horizon(start), 1)).toBe(`${second} · period 2`);
});

test("ticks fall on round times, and name the day first and at midnight", () => {
  expect(clockTicks(horizon("2025-03-03T22:30"), 3)).toEqual([
    { at: 30, label: "23:00\n3 Mar" },
    { at: 90, label: "00:00\n4 Mar" },
    { at: 150, label: "01:00" },
  ]);
});

test("a long horizon gets whole days, and no more ticks than fit", () => {
  expect(clockTicks(horizon(null, 2016, 5), 4).map(({ label }) => label)).toEqual([
    "00:00\nDay 1",
    "00:00\nDay 3",
    "00:00\nDay 5",
    "00:00\nDay 7",
  ]);
});

test("past the first day, a horizon with no date counts days and not hours", () => {
  expect(periodLabel(horizon(null, 48, 60), 30)).toBe("Day 2 06:00–07:00 · period 31");
  expect(periodLabel(horizon(null, 24, 60), 23)).toBe("23:00–24:00 · period 24");
});

test("unequal periods keep their own times, and weigh by their length", () => {
  const uneven = { ...horizon("2025-03-03T23:30", 3), durationsMinutes: [30, 90, 1440] };
  expect([1, 2].map((t) => periodLabel(uneven, t))).toEqual([
    "4 Mar 00:00–01:30 · period 2",
    "4 Mar 01:30–5 Mar 01:30 · period 3",
  ]);
  expect(describeHorizon(uneven)).toBe("3 periods over 26 h from 2025-03-03 23:30");
  expect([overTime([52, 0, 0], uneven), meanOverTime([52, 0, 0], uneven)]).toEqual([26, 1]);
});
