import { forebayM, plantHeadM, polynomial, topMw, unitMw } from "../../../src/model/physics.ts";

/** A polynomial in the volume, given by its coefficients in the volume's distance from `originHm3`. */
export function aboutZero(coefficients, originHm3) {
  return coefficients.reduceRight(
    (higher, coefficient) =>
      [coefficient, ...higher].map((value, degree) => value - originHm3 * (higher[degree] ?? 0)),
    [],
  );
}

/** The level moves by up to a fifth of the head over `spanHm3`. */
function drawForebay({ between, extra, pick }, headM, initialHm3, spanHm3) {
  const riseM = headM * pick([0.01, 0.05, 0.2]);
  const shape = [riseM, riseM * pick([0, between(-0.3, 0.1)]), riseM * pick([0, 0, between(0, 0.1)])];
  const curveM = [200 + headM, ...shape.map((metres, k) => metres / spanHm3 ** (k + 1))];
  const forebayCurveM = extra(0.6, aboutZero(curveM, initialHm3));
  return forebayCurveM ? { forebayCurveM } : { forebayM: curveM[0] };
}

/** From some outflow on the level rises at another rate, and may jump a little, as fitted pieces do. */
function drawTailrace({ between, chance, extra, pick }) {
  const tailraceM = chance(0.3) ? [200] : [200, between(0, 8) / 1000, -between(0, 1) / 1e6];
  const fromM3s = between(20, 150);
  const levelM = polynomial(tailraceM, fromM3s) + pick([0, 0, between(-0.05, 0.05)]);
  const piece = { fromM3s, tailraceM: aboutZero([levelM, between(0, 12) / 1000], fromM3s) };
  return { tailraceM, tailracePieces: extra(0.3, [piece]) };
}

export function drawPlant(d, subsystem, initialHm3, spanHm3) {
  const { between, whole, chance, maybe, extra, list } = d;
  const headM = between(30, 120);
  const unitGroups = list(whole(1, 2), (index) => {
    const maxFlowM3s = between(20, 90);
    const best = maxFlowM3s * between(0.7, 0.9);
    const bend = between(0.2, 0.6) / best ** 2;
    const ratedMw = 0.00981 * 0.88 * headM * maxFlowM3s;
    const zones = chance(0.3)
      ? [
          [0.2, 0.45],
          [0.6, between(0.9, 1.1)],
        ]
      : [[chance(0.2) ? 0 : between(0.2, 0.6), between(0.9, 1.1)]];
    const count = whole(1, 3);
    return {
      name: `G${index + 1}`,
      count,
      startCost: extra(0.5, between(0, 400)),
      initialOnCount: extra(0.6, whole(0, count)),
      zonesMw: zones.map((zone) => zone.map((share) => share * ratedMw)),
      minFlowM3s: maybe(0.5, maxFlowM3s * between(0.1, 0.6)),
      maxFlowM3s,
      penstockLoss: maybe(0.7, between(0, 3) / maxFlowM3s ** 2),
      efficiency: chance(0.4)
        ? [0.9]
        : [0.88 - bend * best ** 2, 2 * bend * best, 0.08 / headM, 0, -bend, -0.04 / headM ** 2],
    };
  });
  return {
    subsystem,
    ...drawForebay(d, headM, initialHm3, spanHm3),
    ...drawTailrace(d),
    spillRaisesTailrace: maybe(0.4, false),
    sharedLoss: maybe(0.3, between(0, 2) / 1e5),
    unitGroups,
  };
}

/** By group and unit: a flow, and the output that it gives. */
function runPeriod({ between, chance, list }, plant, spillM3s, meanHm3) {
  for (let tries = chance(0.1) ? 30 : 0; ; tries++) {
    const flows = plant.unitGroups.map(({ count, minFlowM3s = 0, maxFlowM3s }) =>
      list(count, () =>
        tries < 30 && chance(0.6) ? Math.min(maxFlowM3s, between(minFlowM3s + 0.01, maxFlowM3s)) : 0,
      ),
    );
    const turbinedM3s = flows.flat().reduce((a, b) => a + b, 0);
    const headM = plantHeadM(plant, turbinedM3s, spillM3s, forebayM(plant, meanHm3));
    const groups = plant.unitGroups.map((group, g) =>
      flows[g].map((q) => ({ group, q, mw: unitMw(group, q, headM) })),
    );
    const inZone = ({ group, q, mw }) =>
      q === 0 || group.zonesMw.some(([low, high]) => mw >= low && mw <= high);
    if (groups.flat().every(inZone)) return groups;
  }
}

/** A random run of the plant, as a schedule's unit groups. It then gives the plant limits that this run keeps. */
export function runPlant(d, plant, spillM3s, meanHm3) {
  const { whole, maybe, list } = d;
  const runs = spillM3s.map((spill, t) => runPeriod(d, plant, spill, meanHm3[t]));
  const running = (units) => units.filter(({ q }) => q > 0);
  const spareMw = runs.map((groups) =>
    running(groups.flat()).reduce((sum, { group, mw }) => sum + topMw(group) - mw, 0),
  );
  plant.reserveMw = maybe(
    0.3,
    spareMw.map((mw) => Math.min(mw / 2, 4)),
  );
  return plant.unitGroups.map((group, g) => {
    group.availableCount = maybe(
      0.3,
      runs.map((groups) => whole(running(groups[g]).length, group.count)),
    );
    const series = (unit, read) => runs.map((groups) => read(groups[g][unit]));
    const units = list(group.count, (k) => ({
      on: series(k, ({ q }) => q > 0),
      flowM3s: series(k, ({ q }) => q),
      mw: series(k, ({ mw }) => mw),
    }));
    return { name: group.name, units };
  });
}

/** The sum over a plant's units, by period. */
export function plantTotal({ spillM3s, unitGroups }, key) {
  const units = unitGroups.flatMap((group) => group.units);
  return spillM3s.map((_, t) => units.reduce((sum, unit) => sum + unit[key][t], 0));
}
