import type { Case } from "../../../model/case.ts";
import type { Deck } from "../deck.ts";
import type { DeckOptions } from "../options.ts";
import type { Report } from "../report.ts";
import { interchangesOf, subsystemsOf } from "./areas.ts";
import { Calendar } from "./calendar.ts";
import { contractsOf } from "./contracts.ts";
import { cutsOf } from "./cuts.ts";
import { cascadeOf } from "./hydro/cascade.ts";
import { waterwaysOf } from "./hydro/channels.ts";
import { splitItaipu } from "./hydro/itaipu.ts";
import { machinesOf } from "./hydro/machines.ts";
import { reservoirsOf } from "./hydro/reservoirs.ts";
import { crestLimits } from "./limits/crests.ts";
import { finishLimits } from "./limits/finish.ts";
import { generalLimits } from "./limits/general.ts";
import { hydraulicLimits } from "./limits/hydraulic.ts";
import { Penalties } from "./limits/penalties.ts";
import { piecewiseLimits } from "./limits/piecewise.ts";
import { reserveLimits } from "./limits/reserve.ts";
import { constraintsOf } from "./limits/sums.ts";
import { poolsOf } from "./renewables.ts";
import type { Study } from "./study.ts";
import { thermalOf } from "./thermal/plants.ts";

/** The ordinary case that a deck's records describe: first its items, and then the limits that name them. */
export function caseOf(deck: Deck, report: Report, options: DeckOptions): Case {
  const calendar = new Calendar(deck, report);
  const study: Study = { deck, calendar, report, options };
  const subsystems = subsystemsOf(study);
  const interchanges = interchangesOf(study, subsystems);
  const cascade = cascadeOf(study);
  const machines = machinesOf(study, cascade);
  const waterways = waterwaysOf(study, cascade, machines);
  const channels = waterways.map(({ channel }) => channel);
  const { reservoirs, limits: capacities } = reservoirsOf(study, cascade, machines, channels);
  const penalties = new Penalties({ subsystems, reservoirs, channels });
  const thermal = thermalOf(study, penalties);
  const pools = poolsOf(study);
  const contracts = contractsOf(study);
  report.throwIfAny();

  const scenario = {
    formatVersion: 1 as const,
    name: `DESSEM ${calendar.horizon.start!.slice(0, 10)}`,
    ...(deck.title && { description: deck.title }),
    currency: "BRL",
    valueTravellingWater: true,
    horizon: calendar.horizon,
    subsystems,
    interchanges,
    renewables: pools.renewables,
    contracts: contracts.contracts,
    reservoirs,
    channels,
    thermalUnits: thermal.units,
    futureCost: cutsOf(study, cascade, penalties),
  };
  const itaipu = splitItaipu(study, scenario, { cascade, machines }, penalties);
  const items = { cascade, machines, itaipuHalves: itaipu.halves, thermal, pools, contracts, interchanges };
  const constraints = constraintsOf(study, items);
  const rivers = { cascade, machines, waterways };
  const hydraulic = hydraulicLimits(study, rivers, penalties);
  const drafts = [
    capacities,
    hydraulic,
    crestLimits(study, rivers, hydraulic, penalties),
    itaipu.limits,
    thermal.limits,
    contracts.limits,
    generalLimits(study, constraints, contracts.ties, penalties),
    piecewiseLimits(study, constraints, subsystems, penalties),
    reserveLimits(study, items, penalties),
  ];
  noteNetwork(study);
  return { ...scenario, limits: finishLimits(drafts.flat(), scenario) };
}

function noteNetwork({ deck, calendar, report, options }: Study): void {
  const { hasNetwork } = calendar;
  const advice = !hasNetwork.includes(false)
    ? "The deck has no later day whose corridor limits could stand in for it."
    : options.dayOneCorridors
      ? "Day 2's corridor limits stand in for it."
      : "No corridor is limited in them, unless day 2's limits are asked for.";
  const message = `These periods are scheduled without their bus network. ${advice}`;
  report.approximated(deck.general.TM[0].origin, message, hasNetwork.filter(Boolean).length);
}
