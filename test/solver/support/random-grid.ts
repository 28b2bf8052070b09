import { drawsOf, plain } from "./draws.ts";

/** Buses with no demand yet, and lines with no ratings: meshed, with parallel lines, a capacitor, outages and islands. */
export function drawNetwork({ whole, chance, maybe, list, pick }, subsystems, periods, size) {
  const buses = list(size, (bus) => ({ name: `B${bus}`, subsystem: pick(subsystems).name }));
  const ends = () => {
    const from = whole(0, size - 1);
    return { from: `B${from}`, to: `B${(from + whole(1, size - 1)) % size}` };
  };
  const tree = buses
    .slice(1)
    .flatMap(({ name }, k) => (chance(0.9) ? { from: name, to: `B${whole(0, k)}` } : []));
  const lines = [...tree, ...list(whole(0, size), ends)].map((pair, line) => ({
    name: `L${line}`,
    ...pair,
    // No sum of the others cancels this negative one.
    reactance: line === 1 && chance(0.5) ? -0.0173 : pick([0.1, 0.1, 0.2, 0.3]),
    inService: maybe(
      0.15,
      list(periods, () => whole(0, 1)),
    ),
  }));
  return { buses, lines, links: list(pick([0, 0, 1, 2]), (link) => ({ name: `K${link}`, ...ends() })) };
}

/** A case that is one LP. Its figures are multiples of ten, so that many optima are degenerate. */
export function linearGridCase(dice) {
  const d = drawsOf(dice);
  const { whole, chance, maybe, list, pick } = d;
  const [periods, size] = [whole(1, 2), pick([2, 3, 4, 6, 9, 30])];
  const tens = (low, high) => 10 * whole(low, high);
  const series = (low, high) => list(periods, () => tens(low, high));
  const subsystems = list(2, (k) => ({ name: `S${k}`, deficitCost: maybe(0.8, tens(20, 60)) }));
  const grid = drawNetwork(d, subsystems, periods, size);
  grid.overloadCost = maybe(0.5, tens(3, 40));
  for (const bus of grid.buses) bus.demandMw = maybe(0.7, series(chance(0.1) ? -1 : 0, 4));
  for (const line of grid.lines) line.maxMw = maybe(0.8, chance(0.8) ? tens(1, 6) : series(0, 6));
  for (const link of grid.links) Object.assign(link, { minMw: tens(-3, 0), maxMw: series(0, 3) });
  const site = () => {
    const { name: bus, subsystem } = pick(grid.buses);
    return { bus, subsystem };
  };
  const flows = [
    ...grid.lines.map(({ name }) => ({ quantity: "LINE_MW", name })),
    ...grid.links.map(({ name }) => ({ quantity: "LINK_MW", name })),
  ];
  return plain({
    formatVersion: 1,
    name: "Linear grid",
    horizon: { periods, periodMinutes: pick([30, 60]) },
    subsystems,
    grid,
    renewables: list(whole(0, 2), (k) => ({ name: `W${k}`, ...site(), maxMw: series(0, 6) })),
    thermalUnits: list(whole(1, 2 + Math.ceil(size / 3)), (k) => ({
      name: `G${k}`,
      ...site(),
      minMw: 0,
      maxMw: tens(2, 9),
      mustRun: true,
      cost: { polynomial: [0, tens(1, 12)] },
      initial: { on: true, hours: 1, mw: 0 },
    })),
    limits: list(flows.length > 0 ? pick([0, 0, 1, 2]) : 0, (k) => ({
      name: `Corridor ${k}`,
      terms: [...new Set(list(2, () => pick(flows)))].map((term) => ({
        ...term,
        coefficient: pick([1, -1, 2]),
      })),
      max: tens(0, 3),
      penalty: maybe(0.5, tens(2, 30)),
    })),
  });
}
