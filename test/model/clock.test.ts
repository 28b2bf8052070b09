import { expect, it } from "vitest";
import { formatClockTime, parseClockTime, periodStart } from "../../src/model/clock.ts";

it.each([
  ["2024-02-28T23:30:00-03:00", "2024-02-29T01:00:00-03:00"],
  ["2024-12-31T23:00+0545", "2025-01-01T00:30:00+05:45"],
  ["2024-03-01T00:00:00.000Z", "2024-03-01T01:30:00Z"],
  ["2024-03-01", "2024-03-01T01:30:00"],
])("tells a period's start on the clock of a horizon that starts at %s", (start, fourth) => {
  expect(formatClockTime(periodStart({ periods: 4, periodMinutes: 30, start }, 3)!)).toBe(fourth);
});

it.each(["2023-02-29", "2024-13-01", "2024-01-01T25:00", "2024-01-01T10:00+25:00", "March 2"])(
  "refuses %s",
  (text) => {
    expect(parseClockTime(text)).toBeUndefined();
  },
);
