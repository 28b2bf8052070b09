import type { Conflict } from "../../model/solve-result.ts";
import { periodRanges, quote } from "../../model/wording.ts";
import type { Relaxation } from "../dual/relaxation.ts";
import type { RowSet } from "../formulation/rows.ts";
import { SLACK_TOLERANCE } from "../lp/slacks.ts";
import type { Master } from "../master/master.ts";

const MAX_ROUNDS = 60;
/** A miss must cost so much more than any source that costs play no part in it. */
const MISS_OVER_DEAREST = 300;
/** For a row that has no words for its conflict: dearer than any that has. */
const WORDLESS_BLAME = 100;

/** Leaves the master at the solution that misses its rows by least. */
async function minimiseShortfall(relaxation: Relaxation): Promise<void> {
  const { master, bench } = relaxation;
  const penalty = Math.max(
    MISS_OVER_DEAREST * bench.dearestPrice,
    bench.ceilings.at(-1)! / MISS_OVER_DEAREST,
  );
  master.setBox((row) => {
    const { set, period, penalty: own } = master.ruleRow(row)!;
    const price = own < Infinity ? Infinity : penalty * (set.conflict?.blame(period) ?? WORDLESS_BLAME);
    return [-price, price];
  });
  for (let round = 1; ; round++) {
    await master.solve();
    const evaluation = await relaxation.evaluate(master.pricing(), 1e-5 * penalty, false);
    const settled = evaluation.unsoundMw === 0 && master.objective - evaluation.estimate < 1e-4 * penalty;
    if (settled || round === MAX_ROUNDS || evaluation.addCuts() === 0) return;
  }
}

function conflictOf(master: Master, set: RowSet, side: "under" | "over"): Conflict[] {
  const { slacks } = master;
  const wording = set.conflict?.[side];
  const sign = side === "under" ? 1 : -1;
  const misses = set.rows.flatMap((row, t) =>
    sign * slacks.shortfall(row) > SLACK_TOLERANCE
      ? { period: t + 1, size: (sign * slacks.shortfall(row)) / master.ruleRow(row)!.scale }
      : [],
  );
  if (!wording || misses.length === 0) return [];
  const [kind, sentence] = wording;
  const total = misses.reduce(
    (sum, { size }) => (set.conflict!.addsUp ? sum + size : Math.max(sum, size)),
    0,
  );
  const amount = Number(total.toPrecision(6));
  const periods = misses.map(({ period }) => period);
  return [
    {
      kind,
      name: set.name,
      periods,
      amount,
      message: sentence(quote(set.name), String(amount), periodRanges(periods)),
    },
  ];
}

/** The least that would have to give for the relaxation, under its present restrictions, to have a solution. */
export async function shortfallConflicts(relaxation: Relaxation): Promise<Conflict[]> {
  await minimiseShortfall(relaxation);
  const { master } = relaxation;
  const { sets } = master;
  const ranks = [...new Set(sets.flatMap(({ conflict }) => conflict?.rank ?? []))].sort((a, b) => a - b);
  return ranks.flatMap((rank) =>
    (["under", "over"] as const).flatMap((side) =>
      sets.flatMap((set) => (set.conflict?.rank === rank ? conflictOf(master, set, side) : [])),
    ),
  );
}
