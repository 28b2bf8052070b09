import { expect, test } from "vitest";
import { limitSpan } from "../../src/model/limit-checks.ts";
import { hoursOf } from "../../src/model/periods.ts";
import { HM3_PER_M3S_HOUR } from "../../src/model/physics.ts";
import { expand } from "../../src/model/series.ts";
import { solve } from "../../src/solver/index.ts";
import { forSeedsInTurn } from "./subproblems/seeds.ts";
import { pricedCase } from "./support/priced-case.ts";
import { solved } from "./support/solved.ts";

// Each price against the change in cost when the case is nudged. Prices are compared per MWh, or per m³/s for an hour.

/** In MW or m³/s: well short of the next corner of a case whose figures are multiples of ten. */
const NUDGE = 0.05;

function nudged(series, periods, t, amount) {
  return expand(series, periods).map((value, period) => value + (period === t ? amount : 0));
}

function moreLoad(source, schedule, index, t) {
  const subsystem = source.subsystems[index];
  subsystem.demandMw = nudged(subsystem.demandMw, source.horizon.periods, t, NUDGE);
  return { stated: schedule.subsystems[index].marginalCost[t], costFor: NUDGE * hoursOf(source.horizon)[t] };
}

function moreWater(source, schedule, index, t) {
  const lake = source.reservoirs[index];
  lake.inflowM3s = nudged(lake.inflowM3s, source.horizon.periods, t, NUDGE);
  const stated = schedule.reservoirs[index].waterValue[t] * HM3_PER_M3S_HOUR;
  return { stated, costFor: -NUDGE * hoursOf(source.horizon)[t] };
}

function easierLimit(source, schedule, index, t) {
  const { horizon } = source;
  const limit = source.limits[index];
  const ease = (bound, amount) =>
    limit.on === "TOTAL" ? bound + amount : nudged(bound, horizon.periods, t, amount);
  if (limit.min !== undefined) limit.min = ease(limit.min, -NUDGE);
  if (limit.max !== undefined) limit.max = ease(limit.max, NUDGE);
  if (t < limitSpan(limit, horizon).start) expect(schedule.limits[index].price[t]).toBe(0);
  return {
    stated: schedule.limits[index].price[t],
    costFor: -NUDGE * (limit.on === "TOTAL" ? 1 : hoursOf(horizon)[t]),
  };
}

const PROBES = { subsystems: moreLoad, reservoirs: moreWater, limits: easierLimit };

test.each([
  {
    kind: "linear cases, degenerate ones included",
    isCurved: false,
    seeds: 40,
    hardSeeds: [427],
    gap: 1e-9,
    within: 0.02,
    share: 1e-4,
  },
  {
    kind: "cases with curves and a moving head",
    isCurved: true,
    seeds: 8,
    hardSeeds: [39],
    gap: 1e-7,
    within: 0.5,
    share: 0.02,
  },
])(
  "marginal costs, water values and limit prices are finite differences in $kind",
  async ({ isCurved, seeds, hardSeeds, gap, within, share }) => {
    const probed = new Set();
    await forSeedsInTurn(
      seeds,
      async (dice) => {
        const source = pricedCase(dice, isCurved);
        if ((await solve(source, { threads: 1, gap: 1 })).outcome === "INFEASIBLE") return;
        const { schedule } = await solved(source, { gap });
        for (const [list, probe] of Object.entries(PROBES)) {
          for (const [index, { name }] of source[list].entries()) {
            const t = dice.int(0, source.horizon.periods - 1);
            const other = structuredClone(source);
            const { stated, costFor } = probe(other, schedule, index, t);
            const result = await solve(other, { threads: 1, gap });
            // A hard limit can leave more water nowhere to go.
            if (list === "reservoirs" && result.outcome === "INFEASIBLE") continue;
            const measured = (result.schedule.cost.total - schedule.cost.total) / costFor;
            const message = `${probe.name} for ${name} in period ${t + 1}: stated ${stated}, measured ${measured}`;
            expect(Math.abs(stated - measured), message).toBeLessThan(within + share * Math.abs(measured));
            if (Math.abs(measured) > 1) probed.add(list);
          }
        }
      },
      hardSeeds,
    );
    if (!process.env.SEED) expect(probed).toEqual(new Set(Object.keys(PROBES)));
  },
);
