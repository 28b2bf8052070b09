import type { Case } from "./case.ts";
import { topMw } from "./physics.ts";

/** The same case with every hydro unit free to run anywhere from 0 to the top of its highest zone. */
export function withoutForbiddenZones(source: Case): Case {
  const relaxed = structuredClone(source);
  for (const { plant } of relaxed.reservoirs ?? []) {
    for (const group of plant?.unitGroups ?? []) group.zonesMw = [[0, topMw(group)]];
  }
  return relaxed;
}
