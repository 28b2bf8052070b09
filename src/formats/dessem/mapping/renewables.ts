import type { Renewable } from "../../../model/case.ts";
import { LIMITS } from "../../../model/limits.ts";
import { periodRanges } from "../../../model/wording.ts";
import { groupBy } from "../../../model/group-by.ts";
import { faultIn } from "../records.ts";
import { compact } from "./numbers.ts";
import { ofStudy, type Study } from "./study.ts";

export interface Pools {
  renewables: Renewable[];
  /** By a plant's code: its pool, and whether the plant is the one that speaks for the pool in constraints. */
  poolOf: Map<number, { name: string; isFirst: boolean }>;
}

/** Thousands of plants become a few pools. Those of one pool agree in all that the schedule can tell apart. */
export function poolsOf(study: Study): Pools {
  const { deck, calendar, report } = study;
  const { EOLICA, EOLICASUBM } = deck.renewables;
  const plants = new Map(EOLICA.map((row) => [row.code, row]));
  const isKnown = ({ code }: { code: number }): boolean => plants.has(code);
  const places = new Map(ofStudy(study, EOLICASUBM, isKnown).map((row) => [row.code, row]));
  const outputs = groupBy(ofStudy(study, deck.renewables["EOLICA-GERACAO"], isKnown), ({ code }) => code);
  const factors = groupBy(deck.general.FR, ({ renewable }) => renewable);

  const placed = [...plants.values()].flatMap((plant) => {
    const place = places.get(plant.code);
    if (!place)
      faultIn(report, plant, "code", `No EOLICASUBM record gives the subsystem of plant ${plant.code}.`);
    else if (!deck.general.SIST.some(({ code }) => code === place.subsystem))
      faultIn(report, place, "subsystem", `No SIST record gives subsystem ${place.subsystem}.`);
    else return [{ ...plant, subsystem: place.subsystem, terms: factors.get(plant.code) ?? [] }];
    return [];
  });
  const alike = groupBy(placed, ({ subsystem, curtailable, terms }) =>
    JSON.stringify([
      subsystem,
      curtailable,
      terms.map(({ constraint, window, factor }) => [constraint, window, factor]),
    ]),
  );

  const poolOf: Pools["poolOf"] = new Map();
  const names = new Set<string>();
  const renewables = [...alike.values()].map((members): Renewable => {
    const [{ subsystem, curtailable, terms, origin }] = members;
    const constraints = [...new Set(terms.map(({ constraint }) => constraint))].join(", ");
    const plain = `${subsystem} ${curtailable ? "curtailable" : "must-take"}${constraints && ` (RE ${constraints})`}`;
    const short = plain.slice(0, LIMITS.nameLength - 20);
    const name = names.has(short) ? `${short} #${members[0].code}` : short;
    names.add(name);
    if (members.length > 1)
      report.approximated(
        origin,
        "Plants alike in subsystem, curtailment and constraints are summed.",
        members.length,
      );

    const totalMw = calendar.series(() => 0);
    for (const [index, { code, maxMw = Infinity, capacityFactor = 1 }] of members.entries()) {
      poolOf.set(code, { name, isFirst: index === 0 });
      if (capacityFactor !== 1) report.skipped(origin, "A capacity factor does not scale the stated output.");
      calendar
        .meanOf(outputs.get(code), ({ outputMw }) => Math.min(outputMw, maxMw))
        .forEach((mw, period) => (totalMw[period] += mw));
    }
    return { name, subsystem, maxMw: compact(totalMw), ...(!curtailable && { minMw: compact(totalMw) }) };
  });

  const covered = calendar.meanOf(deck.renewables["EOLICA-GERACAO"], () => 1);
  const gaps = covered.flatMap((share, period) => (share === 0 ? period + 1 : []));
  if (plants.size > 0 && gaps.length > 0)
    report.warn(
      "NO_RENEWABLES",
      deck.fileNames.EOLICA!,
      `No plant has any output in ${periodRanges(gaps)}. Is it another day's file?`,
    );
  return { renewables, poolOf };
}
