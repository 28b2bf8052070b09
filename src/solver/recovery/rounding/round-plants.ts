import type { Relaxation } from "../../dual/relaxation.ts";
import type { Solution } from "../../formulation/program.ts";
import type { Choice } from "../../subproblems/hydro/projection.ts";
import type { Track } from "../../subproblems/hydro/track.ts";
import { Downstream } from "./downstream.ts";
import { Markets } from "./markets.ts";
import { roundReservoir } from "./round-reservoir.ts";
import { Stage } from "./stage.ts";
import { Switching } from "./switching.ts";

/** Water beyond a volume limit is charged this many typical prices, for each MW that it could make. */
const BREACH_PRICE = 1e3;

export interface RoundingSettings {
  /** The relative rise in the price of power for a relative loss of supply. */
  stiffness: number;
  /** See `startToken`. */
  token: number;
  /** What steady spill may cost one plant. */
  allowance: number;
}

/** Leaves out the choice of no units, if others can release all that it can. */
function running(tracks: Track[]): Track[] {
  const [first, second] = tracks;
  const isCovered =
    first.combination.members.length === 0 && second?.fromM3s <= first.fromM3s && second.toM3s >= first.toM3s;
  return isCovered ? tracks.slice(1) : tracks;
}

/**
 * Turns a solution into a real choice of units for each slot, within the relaxation's restrictions. Reservoirs go from
 * upstream down: each receives the changes in water of those above it, and is paid to make up the changes in output of
 * those before it.
 */
export async function roundPlants(
  relaxation: Relaxation,
  reference: Solution,
  { stiffness, token, allowance }: RoundingSettings,
): Promise<Choice[]> {
  const { bench, slots } = relaxation;
  const { formulation, priceScale, control } = bench;
  const { items, system } = formulation;
  const { periods, reservoirs, upstreamFirst } = system;
  const markets = new Markets(bench, reference, stiffness);
  const surroundings = { bench, reference, markets, downstream: new Downstream(relaxation, reference) };
  const choices: Choice[][] = [];
  control.spend(6e-5 * slots.length);
  const extraWater = new Float64Array(formulation.rows.length);
  for (const [row, lack] of reference.shortfalls) extraWater[row] = -lack;
  const round = (reservoir: number): void => {
    const { model, source } = reservoirs[reservoir];
    // Such a plant gives the dispatch most room, and its true prices, if it is never stopped.
    const staysOn = (t: number): boolean =>
      model.idlesFreely && !formulation.incidence.has(items.plants[reservoir].running + t);
    let [extraSoFar, mostSoFar] = [0, 0];
    const stages = formulation.setsOf("WATER")[reservoir].rows.map((row, t) => {
      const levels = model.levelsAround(t, items.meanVolume(reference.values, reservoir, t));
      const tracks = slots[reservoir * periods + t].frontier.tracksAt(levels);
      extraSoFar += extraWater[row];
      mostSoFar = Math.max(mostSoFar, extraSoFar);
      return new Stage(
        surroundings,
        reservoir,
        t,
        staysOn(t) ? running(tracks) : tracks,
        extraWater[row],
        extraSoFar,
        mostSoFar - extraSoFar,
      );
    });
    const switching = new Switching(source.plant?.unitGroups ?? [], token);
    const rounded = roundReservoir(
      stages,
      switching,
      BREACH_PRICE * priceScale * Math.max(1, model.mwPerM3s),
      allowance,
    );
    choices[reservoir] = rounded.map(({ choice }) => choice);
    rounded.forEach(({ choice, drift }, t) => {
      stages[t].book(choice, drift);
      const { rows, coefficients } = formulation.incidence.of(items.plants[reservoir].outflow + t);
      rows.forEach(
        (row, k) =>
          (extraWater[row] += coefficients[k] * (choice.outflowM3s - stages[t].reference.outflowM3s)),
      );
    });
  };
  for (const reservoir of upstreamFirst) {
    if (control.isDue) await control.checkpoint();
    control.timed("HYDRO_UNITS", () => round(reservoir));
  }
  return choices.flat();
}
