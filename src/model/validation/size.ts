import { type Case, namedLists, type UnitGroup } from "../case.ts";
import { LIMITS } from "../limits.ts";
import { grouped } from "../wording.ts";
import type { Findings } from "./problem.ts";
import { type Draft, itemsOf } from "./shape.ts";

/** The limits that a short file can pass, since one `count` or one constant series stands for many values. */
export function checkSize(draft: Draft<Case>, findings: Findings): void {
  let hydroUnits = 0;
  let unitGroups = 0;
  for (const [{ plant }, path] of itemsOf(draft.reservoirs, "reservoirs")) {
    let combinations = 1;
    for (const [group] of itemsOf(plant?.unitGroups)) {
      unitGroups++;
      hydroUnits += group.count ?? 0;
      combinations *= combinationsOf(group);
    }
    if (combinations > LIMITS.unitCombinations)
      findings.add(
        "LIMIT_EXCEEDED",
        [...path, "plant", "unitGroups"],
        `The plant's units can be shared among their zones in more than ${grouped(LIMITS.unitCombinations)} combinations. Put identical units in one group.`,
      );
  }
  if (hydroUnits > LIMITS.hydroUnits)
    findings.add(
      "LIMIT_EXCEEDED",
      ["reservoirs"],
      `The case has ${grouped(hydroUnits)} hydro units; the limit is ${grouped(LIMITS.hydroUnits)}.`,
    );

  const lists = [draft.interchanges, draft.grid?.links, ...namedLists.map((key) => draft[key])];
  const items = lists.reduce((sum, list) => sum + (list?.length ?? 0), Math.max(hydroUnits, unitGroups));
  const periods = draft.horizon?.periods ?? 1;
  if (items * periods > LIMITS.itemPeriods)
    findings.add(
      "LIMIT_EXCEEDED",
      ["horizon", "periods"],
      `${grouped(items)} units and other items over ${grouped(periods)} periods pass the limit of ${grouped(LIMITS.itemPeriods)} item-periods.`,
    );
  const gridItems = (draft.grid?.buses?.length ?? 0) + (draft.grid?.lines?.length ?? 0);
  if (gridItems * periods > LIMITS.gridPeriods)
    findings.add(
      "LIMIT_EXCEEDED",
      ["grid"],
      `${grouped(gridItems)} buses and lines over ${grouped(periods)} periods pass the limit of ${grouped(LIMITS.gridPeriods)} for their product.`,
    );
  const terms = (draft.limits ?? []).reduce((sum, limit) => sum + (limit?.terms?.length ?? 0), 0);
  if (terms * periods > LIMITS.termPeriods)
    findings.add(
      "LIMIT_EXCEEDED",
      ["limits"],
      `${grouped(terms)} terms over ${grouped(periods)} periods pass the limit of ${grouped(LIMITS.termPeriods)} term-periods.`,
    );
}

/** The binomial coefficient (count + zones) over zones. */
function combinationsOf({ count = 0, zonesMw = [] }: Draft<UnitGroup>): number {
  return zonesMw.reduce((ways: number, _, index) => (ways * (count + index + 1)) / (index + 1), 1);
}
