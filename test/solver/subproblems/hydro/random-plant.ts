import type { Reservoir, UnitGroup } from "../../../../src/model/case.ts";
import { polynomial, topMw, unitMw } from "../../../../src/model/physics.ts";
import { aboutZero } from "../../support/planted-plant.ts";
import type { Dice } from "../seeds.ts";
import type { Site } from "./oracle.ts";

/** Efficiency is highest at `bestShare` of the largest flow, and falls away as a parabola. */
function hillCurve(
  random: Dice,
  maxFlowM3s: number,
  headM: number,
  bestShare: number,
  fall: number,
): number[] {
  const [flowFall, bestM3s] = [fall / maxFlowM3s ** 2, bestShare * maxFlowM3s];
  const [headFall, bestM] = [random.real(0, 0.4) / headM ** 2, random.real(0.85, 1.1) * headM];
  const cross = random.real(0, 0.2) / (maxFlowM3s * headM);
  return [
    random.real(0.88, 0.95) - flowFall * bestM3s ** 2 - headFall * bestM ** 2 + cross * bestM3s * bestM,
    2 * flowFall * bestM3s - cross * bestM,
    2 * headFall * bestM - cross * bestM3s,
    cross,
    -flowFall,
    -headFall,
  ];
}

function randomGroup(random: Dice, name: string, count: number, headM: number): UnitGroup {
  const maxFlowM3s = random.real(40, 400);
  const group: UnitGroup = {
    name,
    count,
    availableCount: random.chance(0.2) ? random.int(0, count) : undefined,
    zonesMw: [],
    minFlowM3s: random.chance(0.4) ? random.real(0.1, 0.5) * maxFlowM3s : undefined,
    maxFlowM3s,
    penstockLoss: random.chance(0.7) ? (random.real(0, 0.05) * headM) / maxFlowM3s ** 2 : undefined,
    efficiency: random.pick(
      [random.real(0.8, 0.95)],
      // Output is S-shaped in flow.
      hillCurve(random, maxFlowM3s, headM, random.real(0.65, 0.95), random.real(0.3, 0.9)),
      // Output peaks below the largest flow.
      hillCurve(random, maxFlowM3s, headM, random.real(0.5, 0.62), random.real(1.3, 2)),
    ),
  };
  const mostMw = Math.max(...[0.7, 0.8, 0.9, 1].map((share) => unitMw(group, share * maxFlowM3s, headM)));
  const mw = (low: number, high: number) => random.real(low, high) * mostMw;
  group.zonesMw = random.pick<UnitGroup["zonesMw"]>(
    [[0, mw(0.8, 1.2)]],
    [[mw(0.2, 0.7), mw(0.8, 1.2)]],
    [[mw(0.8, 1.02), mw(1.02, 1.2)]],
    [
      [random.pick(0, mw(0.1, 0.3)), mw(0.35, 0.5)],
      [mw(0.55, 0.75), mw(0.8, 1.2)],
    ],
  );
  return group;
}

/** A plant of up to three units under a still forebay. Its outflow limit is finite, and it need not be able to run. */
export function randomPlant(random: Dice): Reservoir {
  const headM = random.real(20, 150);
  const counts = random.pick([1], [2], [3], [1, 1], [2, 1], [1, 1, 1]);
  const unitGroups = counts.map((count, index) => randomGroup(random, `G${index + 1}`, count, headM));
  const fullM3s = unitGroups.reduce((sum, group) => sum + group.count * group.maxFlowM3s, 0);
  const smallestTopMw = Math.min(...unitGroups.map(({ zonesMw }) => zonesMw.at(-1)![1]));
  const riseM = random.pick(0, random.real(0, 0.03), random.real(0, 0.1)) * headM;
  const maxOutflowM3s = random.real(0.3, 2.5) * fullM3s;
  return {
    name: "Lake",
    minVolumeHm3: 0,
    maxVolumeHm3: 100,
    initialVolumeHm3: 50,
    maxSpillM3s: random.pick(undefined, 0, random.real(0, 1) * fullM3s),
    minOutflowM3s: random.chance(0.4) ? random.real(0, 1) * Math.min(maxOutflowM3s, 1.3 * fullM3s) : 0,
    maxOutflowM3s,
    plant: {
      subsystem: "South",
      forebayM: 100 + headM,
      tailraceM: [100, riseM / fullM3s, (random.real(-0.25, 0.15) * riseM) / fullM3s ** 2],
      spillRaisesTailrace: random.chance(0.7),
      sharedLoss: random.chance(0.3) ? (random.real(0, 0.04) * headM) / fullM3s ** 2 : undefined,
      reserveMw: random.chance(0.3) ? random.real(0, 0.8) * smallestTopMw : undefined,
      unitGroups,
    },
  };
}

/** The level moves by up to an eighth of the head, along a curve that may bend either way. */
export function withMovingForebay(random: Dice, site: Site): Site {
  const { forebayM, ...plant } = site.plant!;
  const riseM = (forebayM! - 100) * random.pick(0.003, 0.02, 0.06);
  const shape = [1, random.pick(0, random.real(-0.4, 0.2)), random.pick(0, 0, random.real(-0.1, 0.2))];
  const aroundInitial = [forebayM!, ...shape.map((share, k) => (share * riseM) / 20 ** (k + 1))];
  return {
    ...site,
    plant: { ...plant, forebayCurveM: aboutZero(aroundInitial, site.initialVolumeHm3) },
    volumeHm3: [-random.real(0, 20), random.real(1, 20)],
  };
}

/** From some flow on the level rises at another rate, and may jump a little, as fitted pieces do. */
export function withTailracePiece(random: Dice, site: Site): Site {
  const plant = site.plant!;
  const fromM3s = random.real(0.1, 0.9) * (site.maxOutflowM3s as number);
  const levelM = polynomial(plant.tailraceM, fromM3s) + random.pick(0, random.real(-0.2, 0.2));
  const tailraceM = aboutZero([levelM, random.real(0, 2) / (site.maxOutflowM3s as number)], fromM3s);
  return { ...site, plant: { ...plant, tailracePieces: [{ fromM3s, tailraceM }] } };
}

export function withHardLimits(random: Dice, site: Site): Site {
  const total = (sizeOf: (group: UnitGroup) => number) =>
    site.plant!.unitGroups!.reduce((sum, group) => sum + group.count * sizeOf(group), 0);
  const range = (size: number): [number, number] | undefined =>
    random.chance(0.5)
      ? [random.pick(0, random.real(0, 0.4) * size), random.pick(Infinity, random.real(0.45, 1) * size)]
      : undefined;
  const fullM3s = total(({ maxFlowM3s }) => maxFlowM3s);
  return {
    ...site,
    outputMw: range(total(topMw)),
    turbinedM3s: range(fullM3s),
    spillM3s: range(fullM3s / 2),
  };
}
