import { injectionsMw } from "../../../src/model/grid/injections.ts";
import { networksOf } from "../../../src/model/grid/network.ts";
import { plain } from "./draws.ts";
import { drawNetwork } from "./random-grid.ts";

function placeItems({ between, list, pick }, source) {
  const bus = () => pick(source.grid.buses).name;
  const pumps = source.channels.flatMap(({ pump }) => pump ?? []);
  for (const key of ["thermalUnits", "renewables", "storages", "contracts"])
    for (const item of source[key] ?? []) item.bus = bus();
  for (const pump of pumps) pump.bus = bus();
  for (const { plant } of source.reservoirs)
    if (plant)
      plant.buses = [...new Set(list(pick([1, 1, 2]), bus))].map((name) => ({
        bus: name,
        weight: between(1, 3),
      }));
}

/** Puts a case on a grid, with the demand that balances each island and ratings that the schedule's flows nearly reach. */
export function plantGrid(d, source, schedule) {
  const { whole, between, maybe, list, pick } = d;
  const { periods } = source.horizon;
  const grid = (source.grid = drawNetwork(d, source.subsystems, periods, whole(2, 6)));
  placeItems(d, source);
  for (const link of grid.links) Object.assign(link, { minMw: between(-20, 0), maxMw: between(0, 20) });
  const links = grid.links.map(({ name, minMw, maxMw }) => ({
    name,
    mw: list(periods, () => between(minMw, maxMw)),
  }));
  schedule.grid = { links, deficits: [], lines: [] };

  const networks = networksOf(grid, periods);
  const weights = grid.buses.map(() => pick([0.01, 1, 3]));
  const injections = injectionsMw(plain(source), schedule);
  grid.buses.forEach((bus, index) => {
    bus.demandMw = networks.map(({ islandOf }, t) => {
      const inIsland = (values) =>
        values.reduce((sum, value, k) => sum + (islandOf[k] === islandOf[index] ? value : 0), 0);
      return (inIsland(injections[t]) * weights[index]) / inIsland(weights);
    });
  });
  const flowsMw = injectionsMw(plain(source), schedule).map((injectionMw, t) =>
    networks[t].flowsMw(injectionMw),
  );
  grid.overloadCost = maybe(0.5, pick([between(1, 100), 3000]));
  grid.lines.forEach((line, index) => {
    const room = pick([0.2, 2, 15, grid.overloadCost ? -5 : 0.2]);
    const ratingsMw = flowsMw.map((flows) => Math.max(0, Math.abs(flows[index]) + room));
    line.maxMw = maybe(0.8, pick([ratingsMw, Math.max(...ratingsMw)]));
  });
}
