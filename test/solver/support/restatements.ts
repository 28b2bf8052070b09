import { expand } from "../../../src/model/series.ts";

// Each says in other fields what a case already says, and changes the case in place.

const plantsOf = ({ reservoirs = [] }) => reservoirs.filter(({ plant }) => plant);
const mostOf = (series) => Math.max(...[series].flat());

function addLimit(source, quantity, names, fields) {
  const terms = [names].flat().map((name) => ({ quantity, name }));
  (source.limits ??= []).push({ name: `Limit ${source.limits.length + 1}`, terms, ...fields });
}

/** Moves fields of an item into a limit: `keys` maps "min" and "max" to them. */
function moveToLimit(source, quantity, name, item, keys) {
  const given = Object.entries(keys).filter(([, key]) => item[key] !== undefined);
  if (given.length > 0)
    addLimit(source, quantity, name, Object.fromEntries(given.map(([end, key]) => [end, item[key]])));
  for (const [, key] of given) delete item[key];
}

export const RESTATEMENTS = {
  "equal periods as a list of durations"({ horizon }) {
    horizon.durationsMinutes = expand(horizon.periodMinutes, horizon.periods);
  },
  "a still forebay as a curve, and a tailrace as pieces"(source) {
    for (const { plant } of plantsOf(source)) {
      plant.forebayCurveM = [plant.forebayM, 0];
      delete plant.forebayM;
      plant.tailracePieces = [{ fromM3s: 60, tailraceM: plant.tailraceM }];
    }
  },
  "fuel costs as half the cost at twice the factor"({ thermalUnits }) {
    for (const unit of thermalUnits) {
      const { polynomial, points } = unit.cost;
      unit.cost = points
        ? { points: points.map(({ mw, cost }) => ({ mw, cost: cost / 2 })) }
        : { polynomial: polynomial.map((value) => value / 2) };
      unit.costFactor = 2;
    }
  },
  "a unit's maximum as the derating of a larger one"({ thermalUnits }) {
    for (const unit of thermalUnits.filter(({ reserveMw, cost }) => reserveMw === undefined && !cost.points))
      [unit.availableMw, unit.maxMw] = [unit.maxMw, 2 * unit.maxMw];
  },
  "mustRun as a limit on being ON"(source) {
    for (const unit of source.thermalUnits.filter(({ mustRun }) => mustRun)) {
      addLimit(source, "THERMAL_ON", unit.name, { min: 1 });
      delete unit.mustRun;
    }
  },
  "the fall of a unit that must run as a limit on its change"(source) {
    for (const unit of source.thermalUnits.filter(
      (each) => each.mustRun && each.initial.on && each.rampDownMwPerHour,
    )) {
      addLimit(source, "THERMAL_MW", unit.name, {
        on: "CHANGE",
        initial: unit.initial.mw,
        min: -unit.rampDownMwPerHour,
      });
      delete unit.rampDownMwPerHour;
    }
  },
  "reserves as limits on headroom"(source) {
    for (const { name, plant } of plantsOf(source))
      moveToLimit(source, "HYDRO_RESERVE_MW", name, plant, { min: "reserveMw" });
    for (const { requirementMw, subsystems } of source.spinningReserves?.splice(0) ?? []) {
      const names = source.thermalUnits.flatMap(({ name, subsystem }) =>
        subsystems?.includes(subsystem) === false ? [] : name,
      );
      if (names.length > 0) addLimit(source, "THERMAL_RESERVE_MW", names, { min: requirementMw });
    }
  },
  "outflows, spillways and volumes as limits"(source) {
    for (const lake of source.reservoirs ?? []) {
      const { name, minVolumeHm3, maxVolumeHm3 } = lake;
      moveToLimit(source, "OUTFLOW_M3S", name, lake, { min: "minOutflowM3s", max: "maxOutflowM3s" });
      moveToLimit(source, "SPILL_M3S", name, lake, { max: "maxSpillM3s" });
      addLimit(source, "VOLUME_HM3", name, { min: minVolumeHm3, max: maxVolumeHm3 });
      Object.assign(lake, { minVolumeHm3: 0, maxVolumeHm3: 2 * mostOf(maxVolumeHm3) });
    }
  },
  "the ratings of interchanges and channels as limits"(source) {
    for (const line of source.interchanges ?? []) {
      addLimit(source, "INTERCHANGE_MW", `${line.from}>${line.to}`, { max: line.maxMw });
      line.maxMw = 3 * mostOf(line.maxMw);
    }
    for (const channel of source.channels ?? []) {
      addLimit(source, "CHANNEL_M3S", channel.name, { max: channel.maxM3s });
      channel.maxM3s = 3 * mostOf(channel.maxM3s);
    }
  },
  "renewables and deficits as contracts"(source) {
    source.contracts = source.renewables?.splice(0) ?? [];
    for (const subsystem of source.subsystems.filter(({ deficitCost }) => deficitCost !== undefined)) {
      const { name, demandMw, deficitCost } = subsystem;
      const maxMw = expand(demandMw, source.horizon.periods).map((mw) => Math.max(0, mw));
      source.contracts.push({ name: `Deficit of ${name}`, subsystem: name, maxMw, price: deficitCost });
      delete subsystem.deficitCost;
    }
  },
};
