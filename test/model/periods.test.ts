import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { formatClockTime, periodStart } from "../../src/model/clock.ts";
import { hoursOf, startHoursOf, trajectoryFrom } from "../../src/model/periods.ts";
import { transitOf } from "../../src/model/transit.ts";

const horizonOf = (...durationsMinutes) => ({
  periods: durationsMinutes.length,
  periodMinutes: 30,
  durationsMinutes,
});
const close = (values) => values.map((value) => expect.closeTo(value, 9));
const sum = (values) => values.reduce((total, value) => total + value, 0);

it("unequal periods have their own lengths and start times", () => {
  const horizon = { ...horizonOf(30, 90, 240), start: "2025-03-03T23:00:00-03:00" };
  expect(hoursOf(horizon)).toEqual([0.5, 1.5, 4]);
  expect(startHoursOf(horizon)).toEqual([0, 0.5, 2, 6]);
  expect([2, 3].map((period) => formatClockTime(periodStart(horizon, period)))).toEqual([
    "2025-03-04T01:00:00-03:00",
    "2025-03-04T05:00:00-03:00",
  ]);
});

it.each([
  ["its own values in periods of its own step", [30, 30, 30], 0, [10, 20, 40]],
  ["its mean over a longer period", [30, 60, 60], 0, [10, 30]],
  ["no period that it does not cover entirely", [30, 120], 0, [10]],
  ["nothing in a period longer than itself", [30, 120], 1, []],
  ["shares of its steps in periods that cut them", [45, 15, 15, 60], 0, [40 / 3, 20, 40]],
  ["the last period's length past the end", [120, 45], 1, [40 / 3, 100 / 3]],
])("a trajectory gives %s", (_, minutes, first, expected) => {
  expect(trajectoryFrom(horizonOf(...minutes), [10, 20, 40], first)).toEqual(close(expected));
});

describe("water in transit", () => {
  it("is shared between the two periods around its delay when periods are equal", () => {
    expect(transitOf({ periods: 3, periodMinutes: 30 }, 0.625, [7, 40, 80])).toEqual({
      arrivals: [
        [
          { period: 1, share: 0.75 },
          { period: 2, share: 0.25 },
        ],
        [{ period: 2, share: 0.75 }],
        [],
      ],
      lateShares: [0, 0.25, 1],
      pastArrivalM3s: [70, 20, 0],
      pastHm3: expect.closeTo(0.162, 12),
      pastLateHm3: 0,
    });
  });

  it("leaves no sliver where a delay is whole periods but for rounding", () => {
    const { arrivals } = transitOf({ periods: 50, periodMinutes: 10 }, 7 / 6);
    expect(arrivals.slice(0, 43)).toEqual(
      Array.from({ length: 43 }, (_, sent) => [{ period: sent + 7, share: 1 }]),
    );
  });

  it("arrives where a count of minutes puts it", () => {
    const list = (max, minLength) => fc.array(fc.integer({ min: 1, max }), { minLength, maxLength: 8 });
    fc.assert(
      fc.property(list(120, 1), fc.nat(400), list(100, 0), (minutes, travelMinutes, pastM3s) => {
        const transit = transitOf(horizonOf(...minutes), travelMinutes / 60, pastM3s);
        const periodOfMinute = minutes.flatMap((length, period) => Array(length).fill(period));
        const late = minutes.length;
        const shares = minutes.map(() => Array(late + 1).fill(0));
        periodOfMinute.forEach(
          (sent, minute) =>
            (shares[sent][periodOfMinute[minute + travelMinutes] ?? late] += 1 / minutes[sent]),
        );
        const pastHm3 = Array(late + 1).fill(0);
        for (let back = 1; back <= travelMinutes; back++)
          pastHm3[periodOfMinute[travelMinutes - back] ?? late] +=
            (pastM3s.at(-Math.ceil(back / 30)) ?? 0) * 6e-5;

        const given = transit.arrivals.map((arrivals, sent) => [
          ...minutes.map((_, to) => arrivals.find(({ period }) => period === to)?.share ?? 0),
          transit.lateShares[sent],
        ]);
        expect(given).toEqual(shares.map(close));
        const arrivedHm3 = transit.pastArrivalM3s.map((flowM3s, period) => flowM3s * minutes[period] * 6e-5);
        expect([...arrivedHm3, transit.pastLateHm3, transit.pastHm3]).toEqual(
          close([...pastHm3, sum(pastHm3)]),
        );
      }),
      { seed: 1, numRuns: 200 },
    );
  });
});
