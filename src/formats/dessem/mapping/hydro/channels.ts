import type { Channel } from "../../../../model/case.ts";
import type { CanalTable } from "../../files/ils-tri.ts";
import { numbered } from "../../names.ts";
import { interpolate, sum, upperLimit } from "../numbers.ts";
import { ofStudy, type Study, subsystemOf } from "../study.ts";
import type { Cascade, Site } from "./cascade.ts";
import type { Machines } from "./machines.ts";

/** Ilha Solteira and Três Irmãos, which the Pereira Barreto canal joins. */
const CANAL_ENDS = [34, 43];

/** A channel with what the deck's limits need to find it. */
export interface Waterway {
  channel: Channel;
  from: Site;
  to: Site;
  /** Its USIE number. */
  pump?: number;
  /** A flow that it should keep. */
  least?: { flowM3s: number; source: string };
}

export function waterwaysOf(study: Study, cascade: Cascade, machines: Machines): Waterway[] {
  const waterways = [...pumpsOf(study, cascade), ...canalOf(study, cascade)];
  const isJoined = (ends: Site[]): boolean =>
    waterways.some(({ from, to }) => ends.includes(from) && ends.includes(to));
  const turbinedM3s = (site: Site): number =>
    sum((machines.get(site) ?? []).map(({ count, unitFlowM3s }) => count * unitFlowM3s));

  for (const from of cascade.values()) {
    const to = cascade.get(from.data.diversion);
    if (!to || to === from || isJoined([from, to])) continue;
    // A diversion with no stated size can take twice the river and all that is pumped in, and feed the turbines that it leads to.
    const pumpedM3s = waterways.map(({ channel, to: end }) =>
      end === from ? (channel.maxM3s as number) : 0,
    );
    const ampleM3s = Math.ceil(
      2 * from.riverM3s + sum(pumpedM3s) + Math.max(turbinedM3s(from), turbinedM3s(to)),
    );
    const statedM3s = upperLimit(from.data.maxDiversionM3s);
    const maxM3s = Number.isFinite(statedM3s) ? statedM3s : ampleM3s;
    waterways.push({
      from,
      to,
      channel: { name: `${from.name} diversion`, from: from.name, to: to.name, maxM3s },
    });
  }
  return waterways;
}

function pumpsOf(study: Study, cascade: Cascade): Waterway[] {
  const rows = ofStudy(
    study,
    study.deck.general.USIE,
    (row) => cascade.has(row.lowerPlant) && cascade.has(row.upperPlant),
  );
  return rows.map((row) => {
    const [from, to] = [cascade.get(row.lowerPlant)!, cascade.get(row.upperPlant)!];
    const pump = { subsystem: subsystemOf(study, row, "subsystem"), mwPerM3s: row.consumption };
    const name = numbered(`${row.name} pumps`, row.number);
    return {
      from,
      to,
      pump: row.number,
      channel: { name, from: from.name, to: to.name, maxM3s: row.maxM3s, pump },
      least: { flowM3s: row.minM3s ?? 0, source: "USIE" },
    };
  });
}

/** Nobody controls the canal. As in DESSEM, it keeps the flow that the initial levels give it. */
function canalOf({ deck, report }: Study, cascade: Cascade): Waterway[] {
  const [from, to] = CANAL_ENDS.flatMap((number) => cascade.get(number) ?? []).sort(
    (a, b) => b.initialLevelM - a.initialLevelM,
  );
  if (!to || deck.canal.rows.length === 0 || deck.canal.levelsM.length === 0) return [];
  const flowM3s = Math.round(
    canalFlowM3s(deck.canal, from.initialLevelM, 100 * (from.initialLevelM - to.initialLevelM)),
  );
  report.approximated(
    { file: deck.fileNames.ILSTRI!, record: "NIV" },
    "The canal keeps the flow of the initial levels.",
  );
  const channel = { name: "Pereira Barreto canal", from: from.name, to: to.name, maxM3s: flowM3s };
  return [{ from, to, channel, least: { flowM3s, source: "ILSTRI" } }];
}

function canalFlowM3s({ levelsM, rows }: CanalTable, levelM: number, differenceCm: number): number {
  const atEachLevel = levelsM.map((each, column): [number, number] => {
    const points = rows.flatMap((row): [number, number][] => {
      const flowM3s = row.flowsM3s.at(column - levelsM.length);
      return flowM3s === undefined ? [] : [[row.differenceCm, flowM3s]];
    });
    return [each, interpolate([[0, 0], ...points], differenceCm)];
  });
  return interpolate(atEachLevel, levelM);
}
