import type { ThermalUnit } from "../../model/case.ts";
import type { Terminal } from "../../model/grid/injections.ts";
import { TOLERANCE, topMw } from "../../model/physics.ts";
import { at } from "../../model/series.ts";
import { grouped } from "../../model/wording.ts";
import type { GridReading } from "../grid/reading.ts";
import type { Reading } from "./reading.ts";
import type { Ruling } from "./unit-rules.ts";

// Whether the rest of the system could stand in for a running unit, in one period and with the other states kept.

/** How far an item's output could move. */
interface Room {
  quantity: Terminal["quantity"];
  name: string;
  subsystem: string;
  upMw: number;
  downMw: number;
}

/** A unit that leaves many lines overloaded is told by the worst few; each takes a solve of the network. */
const LINES_TRIED = 3;

function roomsBeside(reading: Reading, without: ThermalUnit, t: number): Room[] {
  const { thermalUnits = [], reservoirs = [], renewables = [], contracts = [] } = reading.source;
  const bounded = (
    list: "renewables" | "contracts",
    quantity: Room["quantity"],
    items: typeof renewables,
  ): Room[] =>
    items.map(({ name, subsystem, minMw, maxMw }) => {
      const mw = reading.entry(list, { name }).mw[t];
      return { quantity, name, subsystem, upMw: at(maxMw, t) - mw, downMw: mw - at(minMw, t) };
    });
  return [
    ...thermalUnits.flatMap((unit): Room[] => {
      const { state, mw } = reading.entry("thermalUnits", unit);
      if (unit === without || state[t] !== "ON") return [];
      const { name, subsystem, minMw } = unit;
      return [
        { quantity: "THERMAL_MW", name, subsystem, upMw: reading.headroomMw(unit)[t], downMw: mw[t] - minMw },
      ];
    }),
    ...bounded("renewables", "RENEWABLE_MW", renewables),
    ...bounded("contracts", "CONTRACT_MW", contracts),
    // A hydro unit starts at once, so those at rest count too.
    ...reservoirs.flatMap(({ name, plant }): Room[] => {
      if (!plant) return [];
      const units = reading.entry("reservoirs", { name }).unitGroups.flatMap((group) => group.units);
      const mw = units.reduce((sum, unit) => sum + unit.mw[t], 0);
      const fullMw = (plant.unitGroups ?? []).reduce(
        (sum, group) => sum + at(group.availableCount, t, group.count) * topMw(group),
        -at(plant.reserveMw, t),
      );
      return [{ quantity: "HYDRO_MW", name, subsystem: plant.subsystem, upMw: fullMw - mw, downMw: mw }];
    }),
  ];
}

function shortOfRoom(where: string, roomMw: number, mw: number): Ruling | undefined {
  if (roomMw >= mw - TOLERANCE) return undefined;
  const text = `The rest of ${where} and its links have room for ${grouped(Math.max(0, roomMw), 1)} of its ${grouped(mw, 1)} MW.`;
  return { rule: "CAPACITY", text };
}

function neededBySubsystem(reading: Reading, unit: ThermalUnit, mw: number, t: number): Ruling | undefined {
  const { subsystem } = unit;
  const roomsMw = [
    ...roomsBeside(reading, unit, t).map((room) => (room.subsystem === subsystem ? room.upMw : 0)),
    ...(reading.source.interchanges ?? []).map((link) => {
      const sentMw = reading.entry("interchanges", link).mw[t];
      return link.to === subsystem ? at(link.maxMw, t) - sentMw : link.from === subsystem ? sentMw : 0;
    }),
  ];
  return shortOfRoom(
    subsystem,
    roomsMw.reduce((sum, each) => sum + each, 0),
    mw,
  );
}

/** A room as an island sees it: each MW of it, or m³/s of a pump, puts `shares` into the island's buses, and `gain` into the island. */
interface Lever {
  shares: { bus: number; share: number }[];
  gain: number;
  upMw: number;
  downMw: number;
}

function leversIn(reading: Reading, grid: GridReading, unit: ThermalUnit, t: number): Lever[] {
  const { islandOf } = grid.networks[t];
  const island = islandOf[grid.placeOf("bus", unit.bus!)];
  const { storages = [], channels = [] } = reading.source;
  const between = (
    quantity: Room["quantity"],
    name: string,
    min: number,
    max: number,
  ): Omit<Room, "subsystem"> => {
    const now = grid.valuesOf(quantity, name)[t];
    return { quantity, name, upMw: max - now, downMw: now - min };
  };
  const rooms = [
    ...roomsBeside(reading, unit, t),
    ...(grid.grid.links ?? []).map(({ name, minMw, maxMw }) =>
      between("LINK_MW", name, at(minMw, t), at(maxMw, t)),
    ),
    ...storages.map(({ name, maxChargeMw, maxDischargeMw }) =>
      between("STORAGE_MW", name, -at(maxChargeMw, t), at(maxDischargeMw, t)),
    ),
    ...channels.map(({ name, maxM3s }) => between("CHANNEL_M3S", name, 0, at(maxM3s, t))),
  ];
  return rooms.flatMap(({ quantity, name, upMw, downMw }) => {
    const shares = grid.terminalsOf(quantity, name).filter(({ bus }) => islandOf[bus] === island);
    const gain = shares.reduce((sum, { share }) => sum + share, 0);
    return shares.length > 0 ? { shares, gain, upMw: Math.max(0, upMw), downMw: Math.max(0, downMw) } : [];
  });
}

/** The least change in a flow with which the levers give `dueMw` more: all go to their lowest, and the best rise first. */
function leastChangeMw(levers: Lever[], factors: Float64Array, dueMw: number): number {
  let [changeMw, leftMw] = [0, dueMw];
  const offers: { factor: number; rangeMw: number }[] = [];
  for (const { shares, gain, upMw, downMw } of levers) {
    const effect = shares.reduce((sum, { bus, share }) => sum + share * factors[bus], 0);
    // A link within the island gives it nothing, and goes to whichever bound eases the line.
    const move = (gain === 0 ? effect : gain) > 0 ? -downMw : upMw;
    changeMw += effect * move;
    leftMw -= gain * move;
    if (gain !== 0) offers.push({ factor: effect / gain, rangeMw: Math.abs(gain) * (upMw + downMw) });
  }
  for (const { factor, rangeMw } of offers.sort((a, b) => a.factor - b.factor)) {
    const takenMw = Math.min(leftMw, rangeMw);
    changeMw += factor * takenMw;
    leftMw -= takenMw;
  }
  return changeMw;
}

function neededByGrid(
  reading: Reading,
  grid: GridReading,
  unit: ThermalUnit,
  mw: number,
  t: number,
): Ruling | undefined {
  const levers = leversIn(reading, grid, unit, t);
  const roomMw = levers.reduce(
    (sum, { gain, upMw, downMw }) => sum + Math.max(gain * upMw, -gain * downMw),
    0,
  );
  const network = grid.networks[t];
  const short = shortOfRoom(network.references.length > 1 ? "its island" : "the grid", roomMw, mw);
  if (short) return short;

  const bus = grid.placeOf("bus", unit.bus!);
  const flowsMw = grid.flowsMw(t);
  // A line that every stand-in overloads is overloaded by this one too: each lever gives the same share of its room.
  const standInMw = new Float64Array(grid.buses.length);
  standInMw[bus] = -mw;
  for (const { shares, gain, upMw, downMw } of levers) {
    const move = gain === 0 ? 0 : (gain > 0 ? upMw : -downMw) * (roomMw > 0 ? mw / roomMw : 0);
    for (const each of shares) standInMw[each.bus] += each.share * move;
  }
  const changesMw = network.flowsMw(standInMw);
  const suspects = grid.lines.flatMap(({ name, maxMw }, line) => {
    const [ratingMw, afterMw] = [at(maxMw, t, Infinity), flowsMw[line] + changesMw[line]];
    const allowedMw = Math.max(ratingMw, Math.abs(flowsMw[line]));
    const excessMw = Math.abs(afterMw) - allowedMw;
    return excessMw > TOLERANCE
      ? { name, line, ratingMw, allowedMw, excessMw, sign: Math.sign(afterMw) }
      : [];
  });
  for (const { name, line, ratingMw, allowedMw, sign } of suspects
    .sort((a, b) => b.excessMw - a.excessMw)
    .slice(0, LINES_TRIED)) {
    const factors = network.shiftFactors([[line, sign]]);
    const leastMw = sign * flowsMw[line] - mw * factors[bus] + leastChangeMw(levers, factors, mw);
    if (leastMw > allowedMw + TOLERANCE)
      return {
        rule: "LINE_RATING",
        by: name,
        text: `Without it the line ${name} would carry at least ${grouped(leastMw, 1)} MW, against a rating of ${grouped(ratingMw, 1)} MW.`,
      };
  }
  return undefined;
}

/** A ruling if nothing else could give the unit's output where it is needed. */
export function whyIrreplaceable(reading: Reading, unit: ThermalUnit, t: number): Ruling | undefined {
  const mw = reading.entry("thermalUnits", unit).mw[t];
  return reading.grid
    ? neededByGrid(reading, reading.grid, unit, mw, t)
    : neededBySubsystem(reading, unit, mw, t);
}
