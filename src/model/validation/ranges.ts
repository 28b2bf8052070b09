import type { Case, UnitGroup } from "../case.ts";
import { TOLERANCE } from "../physics.ts";
import { at, type Series } from "../series.ts";
import { periodRanges } from "../wording.ts";
import type { Findings, Path } from "./problem.ts";
import { type Draft, itemsOf } from "./shape.ts";

/** No lower limit lies above its upper one. */
export function checkRanges(draft: Draft<Case>, findings: Findings): void {
  function ordered<K extends string>(
    item: { [key in K]?: Draft<Series> },
    low: K,
    high: K,
    path: Path,
  ): void {
    const message = crossing(low, item[low], high, item[high]);
    if (message) findings.add("CROSSED_LIMITS", [...path, low], message);
  }

  for (const [renewable, path] of itemsOf(draft.renewables, "renewables"))
    ordered(renewable, "minMw", "maxMw", path);
  for (const [storage, path] of itemsOf(draft.storages, "storages"))
    ordered(storage, "minMwh", "maxMwh", path);
  for (const [contract, path] of itemsOf(draft.contracts, "contracts"))
    ordered({ minMw: 0, ...contract }, "minMw", "maxMw", path);
  for (const [unit, path] of itemsOf(draft.thermalUnits, "thermalUnits"))
    ordered(unit, "minMw", "maxMw", path);
  for (const [reservoir, path] of itemsOf(draft.reservoirs, "reservoirs")) {
    ordered(reservoir, "minVolumeHm3", "maxVolumeHm3", path);
    ordered(reservoir, "minOutflowM3s", "maxOutflowM3s", path);
    for (const [group, groupPath] of itemsOf(reservoir.plant?.unitGroups, ...path, "plant", "unitGroups")) {
      ordered(group, "minFlowM3s", "maxFlowM3s", groupPath);
      ordered(group, "availableCount", "count", groupPath);
      ordered(group, "initialOnCount", "count", groupPath);
      checkZones(group, groupPath, findings);
    }
  }
}

export function warnOfStorages({ storages = [] }: Case, warnings: Findings): void {
  storages.forEach(({ initialMwh, minMwh, maxMwh }, index) => {
    const [min, max] = [at(minMwh, 0), at(maxMwh, 0)];
    if (initialMwh < min - TOLERANCE || initialMwh > max + TOLERANCE)
      warnings.add(
        "INITIAL_OUTSIDE_LIMITS",
        ["storages", index, "initialMwh"],
        `The energy starts at ${initialMwh} MWh and must be within ${min} to ${max} MWh by the end of period 1.`,
      );
  });
}

/** Says where a lower bound is above an upper one, in the periods (from 0) that count. */
export function crossing(
  lowName: string,
  low: Draft<Series> = NaN,
  highName: string,
  high: Draft<Series> = NaN,
  counts: (period: number) => boolean = () => true,
): string | undefined {
  const valueOf = (series: Draft<Series>, period: number): number =>
    Array.isArray(series) ? (series[period] ?? NaN) : series;
  const varying = [low, high].find((series) => Array.isArray(series));
  const periods = [...(varying ?? [0]).keys()].filter(
    (period) => valueOf(low, period) > valueOf(high, period) && (!varying || counts(period)),
  );
  if (periods.length === 0) return undefined;
  const when = varying ? ` in ${periodRanges(periods.map((period) => period + 1))}` : "";
  return `${lowName} (${valueOf(low, periods[0])}) is above ${highName} (${valueOf(high, periods[0])})${when}.`;
}

/** Zones may come in any order, and may touch. */
function checkZones(group: Draft<UnitGroup>, groupPath: Path, findings: Findings): void {
  const earlier: [number, number][] = [];
  for (const [[min = NaN, max = NaN], path] of itemsOf(group.zonesMw, ...groupPath, "zonesMw")) {
    if (min > max) {
      findings.add("CROSSED_LIMITS", path, `The zone starts at ${min} MW, above its end at ${max} MW.`);
      continue;
    }
    const other = earlier.find(([otherMin, otherMax]) => min < otherMax && otherMin < max);
    if (other)
      findings.add(
        "OVERLAPPING_ZONES",
        path,
        `The zone [${min}, ${max}] overlaps [${other.join(", ")}]. Join them.`,
      );
    earlier.push([min, max]);
  }
}
