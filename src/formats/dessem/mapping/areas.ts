import type { Interchange, Subsystem } from "../../../model/case.ts";
import { periodRanges } from "../../../model/wording.ts";
import { IVAIPORA_JUNCTION } from "../names.ts";
import { groupBy } from "../../../model/group-by.ts";
import { faultIn } from "../records.ts";
import { compact } from "./numbers.ts";
import { type Study, subsystemOf } from "./study.ts";

export function subsystemsOf(study: Study): Subsystem[] {
  const { deck, calendar, report } = study;
  const { SIST, DP, CD, IA } = deck.general;
  const loads = groupBy(DP, (row) => subsystemOf(study, row, "subsystem"));
  const deficits = groupBy(CD, (row) => subsystemOf(study, row, "subsystem"));
  for (const [record, rows] of Object.entries({ DP, CD }))
    if (rows.length === 0)
      report.fault("INVALID_RECORD", deck.fileNames.DADGER!, `It has no ${record} record.`);

  const subsystems = SIST.map(({ code: name }): Subsystem => {
    const rows = loads.get(name);
    if (!rows) return { name };
    const demandMw = calendar.meanOf(rows, ({ loadMw }) => loadMw, NaN);
    const gaps = demandMw.flatMap((mw, period) => (Number.isNaN(mw) ? period + 1 : []));
    if (gaps.length > 0) faultIn(report, rows[0], "window", `${name} has no load in ${periodRanges(gaps)}.`);
    const costs = deficits.get(name) ?? [];
    const first = costs.find(({ step }) => step === 1) ?? costs.at(0);
    for (const other of costs.filter(({ cost }) => cost !== first!.cost))
      report.approximated(other.origin, "All of a subsystem's deficit costs what its first step does.");
    return { name, demandMw: compact(demandMw), ...(first && { deficitCost: first.cost }) };
  });
  const isLinked = IA.some(({ from, to }) => from === IVAIPORA_JUNCTION || to === IVAIPORA_JUNCTION);
  if (isLinked && !SIST.some(({ code }) => code === IVAIPORA_JUNCTION))
    subsystems.push({ name: IVAIPORA_JUNCTION });
  return subsystems;
}

export function interchangesOf({ deck, calendar, report }: Study, subsystems: Subsystem[]): Interchange[] {
  const directions = deck.general.IA.flatMap((row) => {
    const { from, to, window } = row;
    for (const end of ["from", "to"] as const)
      if (!subsystems.some(({ name }) => name === row[end]))
        faultIn(report, row, end, `No SIST record gives subsystem ${row[end]}.`);
    return [
      { from, to, window, mw: row.forwardMw },
      { from: to, to: from, window, mw: row.backMw },
    ];
  });
  return [...groupBy(directions, ({ from, to }) => `${from}>${to}`).values()].map((rows) => ({
    from: rows[0].from,
    to: rows[0].to,
    maxMw: compact(calendar.meanOf(rows, ({ mw }) => mw)),
  }));
}
