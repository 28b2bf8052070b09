import { at } from "../../../src/model/series.ts";
import { highsRuntime } from "../../../src/solver/lp/runtime.ts";

const sum = (terms) =>
  terms.map(([factor, name]) => `${factor < 0 ? "-" : "+"} ${Math.abs(factor)} ${name}`).join(" ");

/**
 * The hourly cost of one period of a `linearGridCase`, from the textbook LP in bus angles; Infinity if it is infeasible.
 * It shares no code with the solver's shift factors. `more` adds load at one bus.
 */
export async function angleOptimum({ subsystems, grid, renewables, thermalUnits, limits }, t, more = {}) {
  const [costs, rows, bounds] = [[[0, "none"]], [], ["none = 0"]];
  const balances = new Map(grid.buses.map(({ name }) => [name, []]));
  const add = (name, low, high, cost, ...places) => {
    bounds.push(`${low} <= ${name} <= ${high}`);
    costs.push([cost, name]);
    for (const [factor, bus] of places) balances.get(bus).push([factor, name]);
  };
  const hold = (name, terms, most, penalty) => {
    add(`x${name}`, 0, penalty === undefined ? 0 : "inf", penalty ?? 0);
    rows.push(`${sum([...terms, [-1, `x${name}`]])} <= ${most}`);
  };
  for (const { name, bus, maxMw } of renewables) add(name, 0, at(maxMw, t), 0, [1, bus]);
  for (const { name, bus, maxMw, cost } of thermalUnits) add(name, 0, maxMw, cost.polynomial[1], [1, bus]);
  for (const { name, from, to, minMw, maxMw } of grid.links)
    add(name, minMw, at(maxMw, t), 0, [-1, from], [1, to]);
  for (const { name, from, to, reactance, maxMw, inService } of grid.lines) {
    const isIn = at(inService, t, 1);
    add(name, isIn ? "-inf" : 0, isIn ? "inf" : 0, 0, [-1, from], [1, to]);
    if (isIn)
      rows.push(
        `${sum([
          [reactance, name],
          [-1, `a${from}`],
          [1, `a${to}`],
        ])} = 0`,
      );
    for (const sign of maxMw === undefined ? [] : [1, -1])
      hold(`${name}_${sign + 1}`, [[sign, name]], at(maxMw, t), grid.overloadCost);
  }
  limits.forEach(({ terms, max, penalty }, k) =>
    hold(
      k,
      terms.map(({ coefficient, name }) => [coefficient, name]),
      max,
      penalty,
    ),
  );
  for (const { name, subsystem, demandMw } of grid.buses) {
    const { deficitCost } = subsystems.find((each) => each.name === subsystem);
    const dueMw = at(demandMw, t) + (more.bus === name ? more.mw : 0);
    add(`a${name}`, "-inf", "inf", 0);
    add(`d${name}`, 0, deficitCost === undefined ? 0 : Math.max(0, dueMw), deficitCost ?? 0, [1, name]);
    rows.push(`${sum(balances.get(name))} = ${dueMw}`);
  }
  const text = ["Minimize", sum(costs), "Subject To", ...rows, "Bounds", ...bounds, "End"].join("\n");
  const { Status, ObjectiveValue } = (await highsRuntime()).solve(text, {
    output_flag: false,
    presolve: "off",
  });
  return Status === "Optimal" ? ObjectiveValue : Infinity;
}
