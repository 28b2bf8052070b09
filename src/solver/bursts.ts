import type { Case } from "../model/case.ts";
import type { Schedule } from "../model/schedule.ts";
import { counted, grouped, periodRanges, quote } from "../model/wording.ts";
import { basinInflowsM3s, riversOf } from "./system/rivers.ts";

/** A burst is this many times the reservoir's mean spill. It is a spike, or more than its basin brings and its turbines take. */
const TIMES_THE_MEAN = 3;
/** Within so many periods on each side of a spike, spill is less by this share of the turbines' flow. */
const [SPIKE_PERIODS, SPIKE_SHARE] = [2, 0.5];
/** The smaller ones are counted. */
const NAMED = 3;

interface Burst {
  name: string;
  peakM3s: number;
  /** Counted from 1. */
  periods: number[];
}

/** By how much a period stands above the least spill just before it, and that just after. */
function spikeM3s(spillM3s: number[], t: number): number {
  const before = Math.min(...spillM3s.slice(Math.max(0, t - SPIKE_PERIODS), t));
  const after = Math.min(...spillM3s.slice(t + 1, t + 1 + SPIKE_PERIODS));
  return spillM3s[t] - Math.max(before, after);
}

function burstsOf(source: Case, { reservoirs }: Schedule): Burst[] {
  const rivers = riversOf(source);
  const basinM3s = basinInflowsM3s(rivers);
  return reservoirs.flatMap(({ name, spillM3s }, index) => {
    const groups = rivers.reservoirs[index].source.plant?.unitGroups ?? [];
    const turbinesM3s = groups.reduce((sum, { count, maxFlowM3s }) => sum + count * maxFlowM3s, 0);
    const meanM3s = spillM3s.reduce((sum, flowM3s) => sum + flowM3s) / spillM3s.length;
    const isBurst = (flowM3s: number, t: number): boolean =>
      flowM3s > TIMES_THE_MEAN * meanM3s &&
      (flowM3s > Math.max(basinM3s[index], turbinesM3s) || spikeM3s(spillM3s, t) > SPIKE_SHARE * turbinesM3s);
    const periods = spillM3s.flatMap((flowM3s, t) => (isBurst(flowM3s, t) ? t + 1 : []));
    return turbinesM3s > 0 && periods.length > 0 ? { name, peakM3s: Math.max(...spillM3s), periods } : [];
  });
}

/** Bursts of spill can be cheaper by more than calm may cost. No operator should follow one unawares. */
export function burstWarnings(source: Case, schedule: Schedule): string[] {
  const bursts = burstsOf(source, schedule).sort((a, b) => b.peakM3s - a.peakM3s);
  if (bursts.length === 0) return [];
  const told = bursts
    .slice(0, NAMED)
    .map(
      ({ name, peakM3s, periods }) =>
        `${quote(name)} up to ${grouped(peakM3s)} m³/s in ${periodRanges(periods)}`,
    );
  if (bursts.length > NAMED) told.push(`and ${counted(bursts.length - NAMED, "other reservoir")}`);
  return [
    `The schedule spills in bursts: ${told.join("; ")}. To forbid that, set maxSpillM3s or limit the change of SPILL_M3S.`,
  ];
}
