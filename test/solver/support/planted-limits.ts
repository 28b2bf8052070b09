import { limitChecks } from "../../../src/model/limit-checks.ts";
import { QUANTITIES, quantities, termNameOf } from "../../../src/model/quantities.ts";
import { scheduleCost } from "../../../src/model/verifier/index.ts";

/** How much of a quantity's unit weighs about as much as one MW. */
const SIZES = { "hm³": 0.005, "": 0.05 };
const sizeOf = ({ quantity }) => SIZES[QUANTITIES[quantity].unit] ?? 1;
const listOf = ({ quantity }) => QUANTITIES[quantity].list;

function termsOffered(source) {
  return quantities.flatMap((quantity) => {
    const { list, needsPlant } = QUANTITIES[quantity];
    const items = (source[list] ?? source.grid?.[list] ?? []).filter((item) => !needsPlant || item.plant);
    return items.map((item) => ({ quantity, name: termNameOf(item) }));
  });
}

/** Most limits bear on one item alone, as real ones do. */
function drawTerms({ between, chance, maybe, list, pick }, source) {
  const offered = termsOffered(source);
  // The kind of item comes first, or those with one quantity would seldom be drawn.
  const kind = pick([...new Set(offered.map(listOf)), listOf(pick(offered)), listOf(pick(offered))]);
  const first = pick(offered.filter((term) => listOf(term) === kind));
  const partners = chance(0.4) ? offered.filter(({ name }) => name === first.name) : offered;
  const terms = [...new Set([first, ...list(pick([0, 0, 1, 2]), () => pick(partners))])];
  return terms.map((term) => {
    const sign = QUANTITIES[term.quantity].isReserve || chance(0.7) ? 1 : -1;
    const weight = () => (sign * between(0.5, 2) * sizeOf(first)) / sizeOf(term);
    const coefficient = chance(0.2)
      ? list(source.horizon.periods, () => (chance(0.2) ? 0 : weight()))
      : weight();
    return { ...term, coefficient: term === first ? maybe(0.3, coefficient) : coefficient };
  });
}

function drawLimit(d, name, source, schedule) {
  const { between, whole, chance, maybe, list, pick } = d;
  const { horizon } = source;
  const terms = drawTerms(d, source);
  const size = sizeOf(terms[0]);
  const hasReserve = terms.some(({ quantity }) => QUANTITIES[quantity].isReserve);
  const on = pick(hasReserve ? [undefined, "PERIOD", "TOTAL"] : [undefined, "PERIOD", "CHANGE", "TOTAL"]);
  const firstPeriod = maybe(0.3, whole(1, horizon.periods));
  const lastPeriod = maybe(0.3, whole(firstPeriod ?? 1, horizon.periods));
  const penalty = maybe(0.5, pick([between(1, 30), between(30, 500), 1e5]) / size);
  const limit = { name, terms, on, firstPeriod, lastPeriod, penalty };
  const [value] = scheduleCost({ ...source, limits: [limit] }, schedule).limitValues;
  if (on === "CHANGE") limit.initial = maybe(0.5, value[0] + size * between(-10, 10));

  const checks = limitChecks(limit, value, horizon);
  const shift = penalty !== undefined && chance(0.6) ? size * between(-25, 25) : 0;
  function bound(side) {
    // A round figure, such as no spill, may be met exactly.
    const around = (figure) =>
      figure + shift + side * size * pick([Number.isInteger(figure) ? 0 : 0.2, 2, 15]);
    if (on === "TOTAL") return around(checks[0].figure);
    const byPeriod = list(horizon.periods, (t) =>
      around(checks.find(({ period }) => period === t)?.figure ?? value[t]),
    );
    return chance(0.6) ? byPeriod : side * Math.max(...byPeriod.map((each) => side * each));
  }
  const ends = hasReserve ? ["min"] : pick([["min"], ["max"], ["min", "max"]]);
  for (const end of ends) limit[end] = bound(end === "min" ? -1 : 1);
  return limit;
}

/** Limits on any of the case's quantities. The schedule keeps the hard ones, often barely, and breaks some soft ones. */
export function limitsAround(d, source, schedule, count) {
  return d.list(count, (index) => drawLimit(d, `Limit ${index + 1}`, source, schedule));
}
