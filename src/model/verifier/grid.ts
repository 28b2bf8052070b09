import type { Case, Grid } from "../case.ts";
import { sumInjectionsMw } from "../grid/injections.ts";
import { knownNetworksOf } from "../grid/known-networks.ts";
import type { Network } from "../grid/network.ts";
import { indexByName } from "../index-by-name.ts";
import { TOLERANCE } from "../physics.ts";
import type { GridSchedule } from "../schedule.ts";
import { at } from "../series.ts";
import type { Ledger } from "./ledger.ts";
import type { Decisions } from "./match.ts";
import type { Judge } from "./violation.ts";

/** Runs when the ledger holds every item's output. Returns the flows, by period and line. */
export function verifyGrid(source: Case, grid: Grid, decisions: Decisions, ledger: Ledger): Float64Array[] {
  const { links, deficits } = decisions.grid!;
  verifyDeficits(source, grid, decisions, ledger);
  grid.links?.forEach(({ name, minMw, maxMw }, index) => {
    ledger.record("LINK_MW", name, links[index].mw);
    links[index].mw.forEach((mw, period) =>
      ledger.judge.within("LINK_FLOW", name, period, mw, at(minMw, period), at(maxMw, period)),
    );
  });

  const injectionsMw = sumInjectionsMw(
    source,
    (quantity, name) => ledger.recorded(quantity, name)!,
    deficits,
  );
  const networks = knownNetworksOf(grid, ledger.periods);
  const lineMw = injectionsMw.map((busMw, period) => networks[period].flowsMw(busMw));
  verifyBalances(grid, networks, injectionsMw, lineMw, ledger.judge);
  verifyRatings(grid, lineMw, ledger);
  recordLimitedFlows(source, grid, lineMw, ledger);
  return lineMw;
}

function verifyDeficits({ subsystems }: Case, { buses }: Grid, decisions: Decisions, ledger: Ledger): void {
  const { judge, hours } = ledger;
  const areas = new Map(
    subsystems.map(({ name, deficitCost }) => [name, { deficitCost, sumMw: ledger.zeros() }]),
  );
  const deficits = new Map(decisions.grid!.deficits.map(({ bus, mw }) => [bus, mw]));
  for (const { name, subsystem, demandMw } of buses) {
    const { deficitCost, sumMw } = areas.get(subsystem)!;
    deficits.get(name)?.forEach((mw, period) => {
      const mostMw = deficitCost === undefined ? 0 : Math.max(0, at(demandMw, period));
      judge.within("DEFICIT", name, period, mw, 0, mostMw);
      sumMw[period] += mw;
      ledger.cost.deficit += mw * hours[period] * (deficitCost ?? 0);
    });
  }
  for (const { name, deficitMw } of decisions.subsystems)
    areas
      .get(name)!
      .sumMw.forEach((mw, period) => judge.within("STATED_DEFICIT", name, period, deficitMw[period], mw, mw));
}

/**
 * An island's imbalance is left at its reference bus. The other buses balance if the flows are right; they are checked
 * all the same, because the solver finds its flows with the same factors.
 */
function verifyBalances(
  { buses, lines = [] }: Grid,
  networks: Network[],
  injectionsMw: Float64Array[],
  lineMw: Float64Array[],
  judge: Judge,
): void {
  const indexOf = indexByName(buses);
  const [from, to] = (["from", "to"] as const).map((end) => lines.map((line) => indexOf.get(line[end])!));
  const ofIsland = { measure: "supply less demand in its island" };
  const ofBus = { measure: "supply less demand and flows" };
  networks.forEach(({ islandOf, references }, period) => {
    const flowMw = lineMw[period];
    const leftMw = injectionsMw[period].slice();
    for (let line = 0; line < lines.length; line++) {
      leftMw[from[line]] -= flowMw[line];
      leftMw[to[line]] += flowMw[line];
    }
    for (let bus = 0; bus < buses.length; bus++) {
      if (Math.abs(leftMw[bus]) <= TOLERANCE) continue;
      const wording = references[islandOf[bus]] === bus ? ofIsland : ofBus;
      judge.outside("BALANCE", buses[bus].name, period, leftMw[bus], 0, 0, wording);
    }
  });
}

function verifyRatings({ lines = [], overloadCost }: Grid, lineMw: Float64Array[], ledger: Ledger): void {
  const leastRatingMw = Float64Array.from(lines, ({ maxMw = Infinity }) =>
    Array.isArray(maxMw) ? Math.min(...maxMw) : maxMw,
  );
  lineMw.forEach((flowMw, period) => {
    for (let line = 0; line < lines.length; line++) {
      if (Math.abs(flowMw[line]) <= leastRatingMw[line]) continue;
      const ratingMw = at(lines[line].maxMw, period, Infinity);
      const excessMw = Math.abs(flowMw[line]) - ratingMw;
      if (excessMw <= 0) continue;
      if (overloadCost !== undefined) ledger.cost.penalty += overloadCost * excessMw * ledger.hours[period];
      else ledger.judge.within("LINE_RATING", lines[line].name, period, flowMw[line], 0 - ratingMw, ratingMw);
    }
  });
}

/** Only those that a limit measures, of the many thousands. */
function recordLimitedFlows({ limits = [] }: Case, grid: Grid, lineMw: Float64Array[], ledger: Ledger): void {
  const terms = limits.flatMap((limit) => limit.terms.filter(({ quantity }) => quantity === "LINE_MW"));
  const measured = new Set(terms.map(({ name }) => name));
  grid.lines?.forEach(({ name }, line) => {
    if (measured.has(name))
      ledger.record(
        "LINE_MW",
        name,
        lineMw.map((flowMw) => flowMw[line]),
      );
  });
}

/** The flows that a schedule states are those that its injections give. */
export function verifyStatedFlows(
  { lines = [] }: Grid,
  stated: GridSchedule["lines"],
  lineMw: Float64Array[],
  judge: Judge,
): void {
  const statedMw = new Map(stated.map(({ name, mw }) => [name, mw]));
  lines.forEach(({ name }, line) =>
    statedMw.get(name)?.forEach((mw, period) => {
      const dueMw = lineMw[period][line];
      judge.within("STATED_FLOW", name, period, mw, dueMw, dueMw);
    }),
  );
}
