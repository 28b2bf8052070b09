import type { Plant, Reservoir } from "../../../../model/case.ts";
import { HM3_PER_M3S_HOUR, MW_PER_M3S_M } from "../../../../model/physics.ts";
import { KAPLAN_TURBINE, LOSS_IN_PERCENT } from "../../files/hidr.ts";
import { type DraftLimit, limitOn } from "../limits/draft.ts";
import { compact, sum, tidy } from "../numbers.ts";
import type { Study } from "../study.ts";
import { hasStorage, type Site } from "./cascade.ts";
import { availableMw, type MachineGroup } from "./machines.ts";
import { levelAt, type Tailrace } from "./tailrace.ts";

/** The spillway passes at least this many times the river's largest flow, so that a lake can also be lowered. */
const FLOOD_FACTOR = 3;
/** A fitted tailrace curve may wobble by this much and still be rising. */
const WOBBLE_M = 0.1;
const CURVE_SAMPLES = 200;
/** Capacity is overstated by no more than this share before a limit puts it right. */
const CAPACITY_SLACK = 0.005;

export interface MappedPlant extends Pick<Reservoir, "maxSpillM3s"> {
  plant: Plant;
  limits: DraftLimit[];
}

/**
 * DESSEM models the plant and not its units, which all share one productivity. So they become one group of mean
 * units that run anywhere from 0, and hard limits hold the capacity where outages leave unlike units.
 */
export function plantOf(study: Study, site: Site, groups: MachineGroup[], curve: Tailrace): MappedPlant {
  const { calendar } = study;
  const { data } = site;
  const isPercent = data.headLossKind === LOSS_IN_PERCENT;
  const [lossM, keptShare] = isPercent ? [0, 1 - data.headLoss / 100] : [data.headLoss, 1];
  const flowsM3s = unitFlowsM3s(
    site,
    groups,
    (flowM3s) => keptShare * (site.initialLevelM - levelAt(curve, flowM3s)) - lossM,
  );

  const count = sum(groups.map((group) => group.count));
  const meanMw = tidy(sum(groups.map((group) => group.count * group.unitMw)) / count);
  const meanM3s = tidy(sum(groups.map((group, index) => group.count * flowsM3s[index])) / count);
  const capacityMw = calendar.series((period) => availableMw(groups, period));
  const capacityM3s = calendar.series((period) =>
    sum(groups.map((group, index) => group.availableCount[period] * flowsM3s[index])),
  );
  const availableCount = capacityMw.map((mw) =>
    Math.min(count, Math.ceil((mw * (1 - CAPACITY_SLACK)) / meanMw)),
  );
  const limits = (
    [
      ["HYDRO_MW", capacityMw, meanMw],
      ["TURBINED_M3S", capacityM3s, meanM3s],
    ] as const
  ).map(([quantity, capacity, each]) => {
    const max = capacity.map((most, period) =>
      availableCount[period] * each > most * (1 + CAPACITY_SLACK) ? most : Infinity,
    );
    return limitOn(quantity, site.name, "MH", { max });
  });

  const { pieces, maxSpillM3s } = sensibleCurve(site, curve, count * meanM3s);
  // The model has no fixed loss of head, and a higher tailrace is the same.
  const [first, ...later] = pieces.map(({ fromM3s, levelM: [constant, ...terms] }) => ({
    fromM3s: tidy(fromM3s),
    tailraceM: trimmed([constant + lossM, ...terms]),
  }));
  const plant: Plant = {
    subsystem: site.subsystem,
    ...forebayOf(study, site),
    tailraceM: first.tailraceM,
    ...(later.length > 0 && { tailracePieces: later }),
    ...(!data.spillRaisesTailrace && { spillRaisesTailrace: false }),
    unitGroups: [
      {
        name: "Units",
        count,
        ...(availableCount.some((each) => each < count) && { availableCount: compact(availableCount) }),
        zonesMw: [[0, meanMw]],
        maxFlowM3s: meanM3s,
        efficiency: [tidy((keptShare * data.productivity) / MW_PER_M3S_M)],
      },
    ],
  };
  return { plant, limits, ...(maxSpillM3s !== undefined && { maxSpillM3s }) };
}

/** The level is held unless asked otherwise: over a week, the true bound under a moving head is too loose to prove a gap. */
function forebayOf({ deck, report, options }: Study, site: Site): Pick<Plant, "forebayM" | "forebayCurveM"> {
  const forebayCurveM = trimmed(site.data.forebayM);
  if (hasStorage(site) && forebayCurveM.length > 1) {
    if (options.movingHead) return { forebayCurveM };
    report.approximated(
      { file: deck.fileNames.CADUSIH!, record: "forebay" },
      "A plant generates at its lake's initial level, unless a moving head is asked for.",
    );
  }
  return { forebayM: tidy(site.initialLevelM) };
}

function trimmed(terms: number[]): number[] {
  return terms
    .slice(0, Math.max(0, terms.findLastIndex(Boolean)) + 1)
    .map((term) => Number(term.toPrecision(14)) + 0);
}

/** A turbine under its rated head swallows less: by the square root of the ratio, or its fifth root for a Kaplan. */
function unitFlowsM3s({ data }: Site, groups: MachineGroup[], headAt: (flowM3s: number) => number): number[] {
  const exponent = data.turbineKind === KAPLAN_TURBINE ? 0.2 : 0.5;
  let flowsM3s = groups.map(({ unitFlowM3s }) => unitFlowM3s);
  // The head depends on the flow so weakly that three rounds settle it.
  for (let round = 0; round < 3; round++) {
    const headM = headAt(sum(groups.map(({ count }, index) => count * flowsM3s[index])));
    if (headM <= 0) break;
    flowsM3s = groups.map(
      ({ unitFlowM3s, ratedHeadM }) => unitFlowM3s * Math.min(1, headM / ratedHeadM) ** exponent,
    );
  }
  return flowsM3s;
}

/**
 * A polynomial means nothing beyond the flows that it was fitted to, where it may fall and give more head for more
 * water. So spill is capped there, or, if the river needs more, the level is held from there on.
 */
function sensibleCurve(
  site: Site,
  curve: Tailrace,
  turbinedM3s: number,
): Pick<Tailrace, "pieces"> & Pick<Reservoir, "maxSpillM3s"> {
  const isLevel = curve.pieces.length === 1 && !curve.pieces[0].levelM.slice(1).some(Boolean);
  const raises = Boolean(site.data.spillRaisesTailrace);
  const floodM3s = Math.ceil(Math.max(FLOOD_FACTOR * site.riverM3s, turbinedM3s));
  if (isLevel) {
    // The curve says nothing of the spillway's size, so it is one that also empties the lake in a day.
    const drainM3s = (site.data.maxVolumeHm3 - site.data.minVolumeHm3) / (24 * HM3_PER_M3S_HOUR);
    return { pieces: curve.pieces, maxSpillM3s: floodM3s + Math.ceil(drainM3s) };
  }
  const searchedM3s = Number.isFinite(curve.endM3s) ? curve.endM3s : FLOOD_FACTOR * (floodM3s + turbinedM3s);

  let peak = { flowM3s: 0, levelM: levelAt(curve, 0) };
  for (let sample = 1; sample <= CURVE_SAMPLES; sample++) {
    const flowM3s = (searchedM3s * sample) / CURVE_SAMPLES;
    const levelM = levelAt(curve, flowM3s);
    if (levelM < peak.levelM - WOBBLE_M || levelM >= site.initialLevelM) break;
    if (levelM >= peak.levelM) peak = { flowM3s, levelM };
  }
  const maxSpillM3s = Math.max(floodM3s, Math.floor(peak.flowM3s - turbinedM3s));
  const pieces = curve.pieces.filter(({ fromM3s }) => fromM3s < peak.flowM3s);
  if (turbinedM3s + (raises ? maxSpillM3s : 0) > peak.flowM3s)
    pieces.push({ fromM3s: peak.flowM3s, levelM: [peak.levelM] });
  return { pieces, ...(raises && { maxSpillM3s }) };
}
