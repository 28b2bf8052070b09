import type { Case } from "../../model/case.ts";

/** Makes every reference to a renamed subsystem or reservoir use its new name. */
export function followRename(draft: Case, list: string, before: string, after: string): void {
  const renamed = (name: string): string => (name === before ? after : name);
  function update<K extends string>(
    items: (Record<K, string> | undefined)[] | undefined,
    ...keys: K[]
  ): void {
    for (const item of items ?? []) for (const key of keys) if (item) item[key] = renamed(item[key]);
  }

  if (list === "subsystems") {
    update(draft.interchanges, "from", "to");
    update(draft.renewables, "subsystem");
    update(draft.thermalUnits, "subsystem");
    update(
      draft.reservoirs?.map(({ plant }) => plant),
      "subsystem",
    );
    update(
      draft.channels?.map(({ pump }) => pump),
      "subsystem",
    );
    for (const reserve of draft.spinningReserves ?? [])
      reserve.subsystems &&= reserve.subsystems.map(renamed);
  } else if (list === "reservoirs") {
    update(
      draft.reservoirs?.map(({ downstream }) => downstream),
      "reservoir",
    );
    update(draft.channels, "from", "to");
    for (const cut of draft.futureCost ?? [])
      cut.waterValues &&= Object.fromEntries(
        Object.entries(cut.waterValues).map(([name, value]) => [renamed(name), value]),
      );
  }
}
