import type { Formulation, Rule } from "../formulation/formulation.ts";
import type { Terms } from "../formulation/quantities.ts";
import { basinInflowsM3s } from "../system/rivers.ts";

// Token costs that choose among equally cheap dispatches. Each is for a MW, or the water that makes one, held for a
// step, in units of TOKEN. They are taken out again before prices are read, and never reach a stated cost or a bound.

/** As a share of a typical price: far above the LP's tolerance, and far below any difference between two sources. */
const TOKEN = 2e-5;
/** Tokens grow with the periods that are left, so a horizon longer than this has smaller ones. */
const LONG_HORIZON_PERIODS = 48;
/** For each change of spill from one period to the next. */
const SPILL_SWING = 1;
/** What a spill saves by coming one period later. Above two swings, so that no water goes before it has to. */
const SPILL_DELAY = 2.2;
/** For the height of a burst of spill, in times the delay over the whole horizon. It spreads one over about half of that. */
const SPILL_PEAK = 6;
/** For any water through turbines, pumps or channels, and any power through a line or into a store. */
const MOVEMENT = 1;

/** In tokens, for a MW or the water that makes one. Wind comes before water even where that water must then be spilled. */
export function tokensIn(period: number, periods: number): { turbined: number; spill: number; wind: number } {
  const spill = 2 * MOVEMENT + SPILL_DELAY * (periods - period);
  return { turbined: MOVEMENT, spill, wind: -4 * spill };
}

const peakTokens = (periods: number): number => SPILL_PEAK * SPILL_DELAY * periods;

function tokenTerms({ items, system }: Formulation): Terms {
  const { periods, hours, stepHours, reservoirs } = system;
  const terms: Terms = [];
  const charge = (series: number, tokenAt: (t: number) => number): void =>
    hours.forEach((length, t) => terms.push([series + t, (tokenAt(t) * length) / stepHours]));
  const tokens = hours.map((_, t) => tokensIn(t, periods));
  reservoirs.forEach(({ model }, index) => {
    const { outflow, turbined, spillPeak } = items.plants[index];
    terms.push([spillPeak, model.mwPerM3s * peakTokens(periods)]);
    charge(outflow, (t) => model.mwPerM3s * tokens[t].spill);
    charge(turbined, (t) => model.mwPerM3s * (tokens[t].turbined - tokens[t].spill));
  });
  for (const series of [...items.interchanges, ...items.channels]) charge(series, () => MOVEMENT);
  for (const store of items.storages)
    for (const series of [store.charge, store.discharge]) charge(series, () => MOVEMENT);
  system.units.forEach(({ rank }, index) => rank && charge(items.units[index].mw, () => rank * MOVEMENT));
  if (reservoirs.length > 0) for (const { mw } of items.renewables) charge(mw, (t) => tokens[t].wind);
  return terms;
}

/** A link beside free lines could carry anything, and an LP would throw it from one limit to the other. */
function steadyLinks(formulation: Formulation, token: number): void {
  const { items, system } = formulation;
  system.grid?.source.links.forEach(({ name }, item) => {
    const [flows, swings] = [0, 1].map(() =>
      formulation.addSet({ kind: "CALM", name, item, role: "LIMIT", mode: "LAZY" }),
    );
    const [mw, none] = [items.links[item], { lower: 0, upper: 0, penalty: MOVEMENT * token }];
    formulation.addSeries(flows, (t) => ({ terms: [[mw + t, 1]], ...none }));
    for (let t = 1; t < system.periods; t++)
      formulation.addRow(swings, t, {
        terms: [
          [mw + t, 1],
          [mw + t - 1, -1],
        ],
        ...none,
      });
  });
}

export function tokenPrice(periods: number, priceScale: number): number {
  return TOKEN * priceScale * Math.min(1, LONG_HORIZON_PERIODS / periods);
}

/**
 * Water is kept rather than spilled, and spilled late and evenly; wind goes before water; like units are loaded in order; nothing is sent or stored for
 * nothing, so no subsystem sheds load in order to export. The first row is idle: its price switches the tokens on.
 */
export function calm(priceScale: number): Rule {
  return (formulation) => {
    const { items, system } = formulation;
    const token = tokenPrice(system.periods, priceScale);
    const tokens = formulation.addSet({
      kind: "CALM",
      name: "tokens",
      item: -1,
      role: "DEFINITION",
      mode: "IDLE",
    });
    formulation.addRow(tokens, 0, { terms: tokenTerms(formulation), lower: 0, upper: 0, scale: 1 });
    steadyLinks(formulation, token);
    const ordinaryM3s = basinInflowsM3s(system);
    system.reservoirs.forEach(({ source: { name, maxSpillM3s }, model }, item) => {
      if (maxSpillM3s === 0) return;
      const { outflow, turbined, spillPeak } = items.plants[item];
      const bursts = formulation.addSet({ kind: "CALM", name, item, role: "LIMIT", mode: "LAZY" });
      // Dearer than raising the peak, so that it is never paid.
      const penalty = 2 * peakTokens(system.periods) * token * model.mwPerM3s;
      formulation.addSeries(bursts, (t) => ({
        terms: [
          [outflow + t, 1],
          [turbined + t, -1],
          [spillPeak, -1],
        ],
        upper: ordinaryM3s[item],
        penalty,
      }));
      const set = formulation.addSet({ kind: "CALM", name, item, role: "LIMIT", mode: "LAZY" });
      for (let t = 1; t < system.periods; t++) {
        const terms: Terms = [
          [outflow + t, 1],
          [turbined + t, -1],
          [outflow + t - 1, -1],
          [turbined + t - 1, 1],
        ];
        formulation.addRow(set, t, {
          terms,
          lower: 0,
          upper: 0,
          penalty: SPILL_SWING * token * model.mwPerM3s,
        });
      }
    });
  };
}
