import type { Case, LimitTerm } from "../../model/case.ts";
import { QUANTITIES, termNameOf } from "../../model/quantities.ts";

const refersTo = (term: LimitTerm, list: string): boolean => QUANTITIES[term.quantity]?.list === list;

function renameTerms(draft: Case, list: string, names: Map<string, string>): void {
  for (const limit of draft.limits ?? [])
    for (const term of limit.terms ?? [])
      if (refersTo(term, list)) term.name = names.get(term.name) ?? term.name;
}

/** Makes every reference to a renamed item use its new name. An interchange's name is `from>to`. */
export function followRename(draft: Case, list: string, before: string, after: string): void {
  const renamed = (name: string): string => (name === before ? after : name);
  function update<K extends string>(
    items: (Partial<Record<K, string>> | undefined)[] | undefined,
    ...keys: K[]
  ): void {
    for (const item of items ?? []) for (const key of keys) if (item?.[key] === before) item[key] = after;
  }
  const pumps = draft.channels?.map(({ pump }) => pump);
  const plants = draft.reservoirs?.map(({ plant }) => plant);
  const placed = [draft.renewables, draft.storages, draft.contracts, draft.thermalUnits, pumps];

  renameTerms(draft, list, new Map([[before, after]]));
  if (list === "subsystems") {
    const links = draft.interchanges ?? [];
    const oldNames = links.map(termNameOf);
    update(links, "from", "to");
    renameTerms(draft, "interchanges", new Map(links.map((link, i) => [oldNames[i], termNameOf(link)])));
    for (const items of [...placed, plants, draft.grid?.buses]) update<"subsystem">(items, "subsystem");
    for (const reserve of draft.spinningReserves ?? [])
      reserve.subsystems &&= reserve.subsystems.map(renamed);
  } else if (list === "buses") {
    for (const items of [...placed, plants?.flatMap((plant) => plant?.buses ?? [])])
      update<"bus">(items, "bus");
    for (const items of [draft.grid?.lines, draft.grid?.links]) update<"from" | "to">(items, "from", "to");
  } else if (list === "reservoirs") {
    const reaches = draft.reservoirs?.map(({ downstream }) => downstream);
    update(reaches, "reservoir");
    update(draft.channels, "from", "to");
    update(pumps, "reversibleWith");
    for (const cut of draft.futureCost ?? [])
      cut.waterValues &&= Object.fromEntries(
        Object.entries(cut.waterValues).map(([name, value]) => [renamed(name), value]),
      );
  }
}

/** Takes an item out of every limit, and removes the limits that measured nothing else. */
export function dropTerms(draft: Case, list: string, name: string): void {
  draft.limits &&= draft.limits.filter((limit) => {
    const kept = limit.terms?.filter((term) => !(refersTo(term, list) && term.name === name));
    if (kept?.length === limit.terms?.length) return true;
    limit.terms = kept;
    return kept.length > 0;
  });
}
