import type { Case } from "../../../../model/case.ts";
import { ITAIPU_JUNCTION, IVAIPORA_JUNCTION, PARAGUAY_CONTRACT } from "../../names.ts";
import { type DraftLimit, limitOn } from "../limits/draft.ts";
import type { Penalties } from "../limits/penalties.ts";
import { compact } from "../numbers.ts";
import { ofStudy, type Study } from "../study.ts";
import type { Cascade } from "./cascade.ts";
import { availableMw, type Machines } from "./machines.ts";

export const ITAIPU = 66;

/**
 * Itaipu feeds a junction of its own, and its halves are the links out of it: group 1, at 50 Hz, to its subsystem, and
 * group 2, at 60 Hz, to Ivaiporã. Paraguay's load is a fixed sale there. Gives each half's link by the group's number.
 */
export function splitItaipu(
  study: Study,
  scenario: Required<Pick<Case, "subsystems" | "interchanges" | "reservoirs" | "contracts">>,
  { cascade, machines }: { cascade: Cascade; machines: Machines },
  penalties: Penalties,
): { halves: Map<number, string>; limits: DraftLimit[] } {
  const { deck, calendar } = study;
  const site = cascade.get(ITAIPU);
  const groups = site && machines.get(site);
  const rows = ofStudy(study, deck.general.RI, () => groups !== undefined);
  if (!site || !groups || rows.length === 0) return { halves: new Map(), limits: [] };

  const { subsystem } = site;
  scenario.reservoirs.find(({ name }) => name === site.name)!.plant!.subsystem = ITAIPU_JUNCTION;
  if (!scenario.subsystems.some(({ name }) => name === IVAIPORA_JUNCTION)) {
    scenario.subsystems.push({ name: IVAIPORA_JUNCTION });
    const maxMw = compact(calendar.series((period) => availableMw(groups, period)));
    scenario.interchanges.push({ from: IVAIPORA_JUNCTION, to: subsystem, maxMw });
  }
  scenario.subsystems.push({ name: ITAIPU_JUNCTION });
  const paraguayMw = calendar.meanOf(rows, (row) => row.paraguayMw);
  const soldMw = compact(paraguayMw.map((mw) => -mw));
  scenario.contracts.push({ name: PARAGUAY_CONTRACT, subsystem, minMw: soldMw, maxMw: soldMw });

  const inForce = calendar.inForce(rows);
  const halves = new Map<number, string>();
  const limits = (
    [
      [1, subsystem, "50Hz"],
      [2, IVAIPORA_JUNCTION, "60Hz"],
    ] as const
  ).map(([group, to, half]) => {
    const own = groups.filter(({ number }) => number === group);
    const maxMw = inForce.map((row, period) =>
      Math.min(availableMw(own, period), row?.[`max${half}Mw`] ?? Infinity),
    );
    scenario.interchanges.push({ from: ITAIPU_JUNCTION, to, maxMw: compact(maxMw) });
    halves.set(group, `${ITAIPU_JUNCTION}>${to}`);
    const min = inForce.map((row, period) =>
      Math.max(row?.[`min${half}Mw`] ?? 0, group === 1 ? paraguayMw[period] : 0),
    );
    return limitOn("INTERCHANGE_MW", halves.get(group)!, "RI", { min, penalty: penalties.perMwh });
  });
  return { halves, limits };
}
