import { expect, test } from "vitest";
import { clockName, clockTicks, periodLabel } from "../../../src/console/text/horizon.ts";

const horizon = (start, periods = 6, periodMinutes = 30) => ({ start, periods, periodMinutes });

test.each([
  ["2025-03-03T23:00:00-03:00", "Time (UTC−03:00)", "3 Mar 23:30–00:00"],
  ["2025-03-03 23:00+0530", "Time (UTC+05:30)", "3 Mar 23:30–00:00"],
  ["2025-03-03T23:00:00.000Z", "Time (UTC)", "3 Mar 23:30–00:00"],
  ["2025-03-03T23:00", "Time", "3 Mar 23:30–00:00"],
  ["2025-03-03", "Time", "3 Mar 00:30–01:00"],
  [null, "Time from the start (h:min)", "00:30–01:00"],
])("a horizon that starts at %s keeps its own clock", (start, name, second) => {
  expect(clockName(horizon(start))).toBe(name);
  expect(periodLabel(horizon(start), 1)).toBe(`${second} · period 2`);
});

test("ticks fall on round times, and name the day first and at midnight", () => {
  expect(clockTicks(horizon("2025-03-03T22:30"), 3)).toEqual([
    { at: 1, label: "23:00\n3 Mar" },
    { at: 3, label: "00:00\n4 Mar" },
    { at: 5, label: "01:00" },
  ]);
});

test("a long horizon gets whole days, and no more ticks than fit", () => {
  expect(clockTicks(horizon(null, 2016, 5), 4).map(({ label }) => label)).toEqual([
    "00:00",
    "48:00",
    "96:00",
    "144:00",
  ]);
});
