import { Float, Int, ObjectType } from "type-graphql";
import type { Plant, UnitGroup } from "../../model/case.ts";
import { LIMITS } from "../../model/limits.ts";
import { efficiency, netHeadM, plantHeadM, unitMw } from "../../model/physics.ts";
import { badInput } from "../errors.ts";
import { plus } from "../schema-parts/costs.ts";
import { MaybeParam, Param, Prop } from "../schema-parts/decorators.ts";
import { addGetter, addMethod } from "../schema-parts/define-class.ts";
import { initialForebayM, itemTypes, type ItemView, Zone } from "./item-types.ts";

const MAX_POINTS = 500;

@ObjectType({ description: "A hydro unit at one flow." })
class HillCurvePoint {
  @Prop(() => Float, "The unit's flow, in m³/s.") flowM3s!: number;
  @Prop(() => Float, "Its net head, in m.") headM!: number;
  @Prop(() => Float, "Its efficiency, as a share of 1.") efficiency!: number;
  @Prop(() => Float, "Its output, in MW.") mw!: number;
  @Prop(() => Boolean, "Whether that output lies in one of its zones.") allowed!: boolean;
}

/** With no spill, at the initial volume. */
function initialHeadM(plant: ItemView, turbinedM3s: number): number {
  return plantHeadM(plant.source as Plant, turbinedM3s, 0, initialForebayM(plant));
}

function hillCurve(
  plant: ItemView,
  group: UnitGroup,
  points: number,
  givenHeadM?: number | null,
): HillCurvePoint[] {
  if (points < 2 || points > MAX_POINTS)
    badInput(`A hill curve has 2 to ${MAX_POINTS} points, not ${points}.`);
  if (Math.abs(givenHeadM ?? 0) > LIMITS.quantity) badInput(`A head of ${givenHeadM} m is out of range.`);
  const { minFlowM3s = 0, maxFlowM3s, zonesMw } = group;
  return Array.from({ length: points }, (_, i) => {
    const flowM3s = minFlowM3s + ((maxFlowM3s - minFlowM3s) * i) / (points - 1);
    const sharedHeadM = givenHeadM ?? initialHeadM(plant, flowM3s);
    const headM = netHeadM(group, flowM3s, sharedHeadM);
    const mw = unitMw(group, flowM3s, sharedHeadM);
    const allowed = zonesMw.some(([min, max]) => min <= mw && mw <= max);
    return { flowM3s, headM, efficiency: efficiency(group, flowM3s, headM), mw, allowed };
  });
}

function forbiddenZones({ zonesMw }: UnitGroup): Zone[] {
  const zones = zonesMw.toSorted(([aMin, aMax], [bMin, bMax]) => aMin - bMin || aMax - bMax);
  return zones
    .map(([min], i) => ({ minMw: zones[i - 1]?.[1] ?? 0, maxMw: min }))
    .filter(({ minMw, maxMw }) => maxMw > minMw);
}

addMethod(
  itemTypes.unitGroups.output,
  "hillCurve",
  [
    () => [HillCurvePoint],
    "One unit's output and efficiency from its least to its largest flow.",
    { complexity: plus(50) },
  ],
  [
    Param("points", () => Int, `How many evenly spaced flows, 2 to ${MAX_POINTS}.`, 50),
    MaybeParam(
      "plantHeadM",
      () => Float,
      "The head before the penstock loss, in m. By default the unit runs alone, at the initial volume.",
    ),
  ],
  (view, points: number, headM?: number | null) =>
    hillCurve(view.parent!, view.source as UnitGroup, points, headM),
);

addGetter(
  itemTypes.unitGroups.output,
  "forbiddenZonesMw",
  [() => [Zone], "The ranges below and between the zones, in which a unit may not run, in MW."],
  (view) => forbiddenZones(view.source as UnitGroup),
);

addGetter(
  itemTypes.plant.output,
  "idleHeadM",
  [() => Float, "The plant's head with no outflow, at the initial volume, in m."],
  (view) => initialHeadM(view, 0),
);

addGetter(
  itemTypes.plant.output,
  "fullFlowHeadM",
  [
    () => Float,
    "The plant's head with every unit at its largest flow and no spill, at the initial volume, in m.",
  ],
  (view) => {
    const plant = view.source as Plant;
    const flowM3s = (plant.unitGroups ?? []).reduce((sum, group) => sum + group.count * group.maxFlowM3s, 0);
    return initialHeadM(view, flowM3s);
  },
);
