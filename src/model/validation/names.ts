import { type Case, gridLists, namedLists } from "../case.ts";
import { isGridList, listIn } from "../lists.ts";
import { NOUNS, QUANTITIES, termNameOf } from "../quantities.ts";
import { printable, quote, suggestion } from "../wording.ts";
import { itemsAtOneBus } from "./grid.ts";
import { type Findings, type Path, placeOf } from "./problem.ts";
import { type Draft, itemsOf } from "./shape.ts";

/** For suggestions in one list, in all: each is a search through the whole list. */
const NAMES_SEARCHED = 100_000;

type NamedList = ({ name?: string } | undefined)[] | undefined;
type NamedKey = keyof typeof NOUNS;
type Refer = (name: string | undefined, ...path: Path) => void;

/** Names are unique, references lead somewhere, and no river flows into itself. */
export function checkNames(draft: Draft<Case>, findings: Findings): void {
  for (const key of namedLists) checkUnique(draft[key], [key], findings);
  const subsystem = referrer(draft, "subsystems", findings);
  const reservoir = referrer(draft, "reservoirs", findings);

  for (const key of ["renewables", "storages", "contracts", "thermalUnits"] as const)
    for (const [item, path] of itemsOf<{ subsystem?: string }>(draft[key], key))
      subsystem(item.subsystem, ...path, "subsystem");
  for (const [reserve, path] of itemsOf(draft.spinningReserves, "spinningReserves"))
    for (const [name, namePath] of itemsOf(reserve.subsystems, ...path, "subsystems"))
      subsystem(name, ...namePath);
  for (const [{ name, downstream, plant }, path] of itemsOf(draft.reservoirs, "reservoirs")) {
    // A reservoir's name is a key in waterValues, and this key does not survive most JSON tools.
    if (name === "__proto__")
      findings.add("INVALID_TEXT", [...path, "name"], `A reservoir cannot be named ${quote(name)}.`);
    reservoir(downstream?.reservoir, ...path, "downstream", "reservoir");
    subsystem(plant?.subsystem, ...path, "plant", "subsystem");
    checkUnique(plant?.unitGroups, [...path, "plant", "unitGroups"], findings);
  }
  for (const [channel, path] of itemsOf(draft.channels, "channels")) {
    checkEnds(channel, path, reservoir, findings);
    subsystem(channel.pump?.subsystem, ...path, "pump", "subsystem");
    reservoir(channel.pump?.reversibleWith, ...path, "pump", "reversibleWith");
  }
  for (const [cut, path] of itemsOf(draft.futureCost, "futureCost"))
    for (const name of Object.keys(cut.waterValues ?? {})) reservoir(name, ...path, "waterValues", name);
  checkInterchanges(draft, subsystem, findings);
  checkBuses(draft, subsystem, findings);
  checkTerms(draft, findings);
  checkCascades(draft, findings);
}

function checkUnique(list: NamedList, listPath: Path, findings: Findings): void {
  const firstUse = new Map<string, Path>();
  for (const [{ name }, path] of itemsOf(list, ...listPath)) {
    if (name === undefined) continue;
    const first = firstUse.get(name);
    if (first)
      findings.add(
        "DUPLICATE_NAME",
        [...path, "name"],
        `${quote(name)} is already the name of ${placeOf(first)}.`,
      );
    else firstUse.set(name, path);
  }
}

function namesIn(draft: Draft<Case>, key: NamedKey): string[] {
  if (key !== "interchanges") return (listIn(draft, key) ?? []).flatMap((item) => item?.name ?? []);
  return [...itemsOf(draft.interchanges)].map(([{ from = "", to = "" }]) => termNameOf({ from, to }));
}

function isRefused(draft: Draft<Case>, key: NamedKey): boolean {
  if (listIn(draft, key) !== undefined) return false;
  if (!isGridList(key)) return key in draft || key === "subsystems";
  return draft.grid ? key in draft.grid || key === "buses" : "grid" in draft;
}

function referrer(draft: Draft<Case>, key: NamedKey, findings: Findings): Refer {
  // A list that was refused whole has its own problem; every reference to it would repeat that.
  if (isRefused(draft, key)) return () => {};
  const known = new Set(namesIn(draft, key));
  let form = key === "interchanges" ? " An interchange is written from>to." : "";
  if (isGridList(key) && !draft.grid) form = " The case has no grid.";
  let suggestionsLeft = Math.min(50, Math.ceil(NAMES_SEARCHED / known.size));
  return (name, ...path) => {
    if (name === undefined || known.has(name)) return;
    const hint = suggestionsLeft-- > 0 ? suggestion(name, known) : "";
    findings.add("UNKNOWN_NAME", path, `No ${NOUNS[key]} is named ${quote(name)}.${hint || form}`);
  };
}

function checkBuses(draft: Draft<Case>, subsystem: Refer, findings: Findings): void {
  const { grid } = draft;
  const bus = referrer(draft, "buses", findings);
  for (const key of gridLists) checkUnique(grid?.[key], ["grid", key], findings);
  for (const [item, path] of itemsOf(grid?.buses, "grid", "buses"))
    subsystem(item.subsystem, ...path, "subsystem");
  for (const key of ["lines", "links"] as const)
    for (const [item, path] of itemsOf<{ from?: string; to?: string }>(grid?.[key], "grid", key))
      checkEnds(item, path, bus, findings);
  for (const [item, path] of itemsAtOneBus(draft)) bus(item.bus, ...path, "bus");
  for (const [{ plant }, plantPath] of itemsOf(draft.reservoirs, "reservoirs"))
    for (const [share, path] of itemsOf(plant?.buses, ...plantPath, "plant", "buses"))
      bus(share.bus, ...path, "bus");
}

function checkTerms(draft: Draft<Case>, findings: Findings): void {
  const referrers = new Map<NamedKey, Refer>();
  const lineNames = namesIn(draft, "interchanges");
  const ambiguous = new Set(
    lineNames.filter((name, index) => name.split(">").length > 2 && lineNames.indexOf(name) < index),
  );
  for (const [limit, limitPath] of itemsOf(draft.limits, "limits"))
    for (const [{ quantity, name }, path] of itemsOf(limit.terms, ...limitPath, "terms")) {
      if (quantity === undefined || name === undefined) continue;
      const { list } = QUANTITIES[quantity];
      if (!referrers.has(list)) referrers.set(list, referrer(draft, list, findings));
      referrers.get(list)!(name, ...path, "name");
      if (list === "interchanges" && ambiguous.has(name))
        findings.add(
          "DUPLICATE_NAME",
          [...path, "name"],
          `Two interchanges are written ${quote(name)}. Rename the subsystem that has a ">".`,
        );
    }
}

function checkEnds(
  { from, to }: { from?: string; to?: string },
  path: Path,
  refer: Refer,
  findings: Findings,
): void {
  refer(from, ...path, "from");
  refer(to, ...path, "to");
  if (from !== undefined && from === to)
    findings.add("SAME_ENDS", [...path, "to"], `It leads from ${quote(from)} to itself.`);
}

function checkInterchanges(draft: Draft<Case>, subsystem: Refer, findings: Findings): void {
  const firstUse = new Map<string, Path>();
  for (const [line, path] of itemsOf(draft.interchanges, "interchanges")) {
    checkEnds(line, path, subsystem, findings);
    if (line.from === undefined || line.to === undefined) continue;
    const key = `${line.from}\0${line.to}`;
    const first = firstUse.get(key);
    if (first)
      findings.add(
        "DUPLICATE_NAME",
        path,
        `${placeOf(first)} already links these subsystems in this direction. Add the two limits.`,
      );
    else firstUse.set(key, path);
  }
}

/** Channels are left out: pumped storage sends water back up. */
function checkCascades({ reservoirs = [] }: Draft<Case>, findings: Findings): void {
  const indexOf = new Map(reservoirs.map((reservoir, index) => [reservoir?.name, index]));
  indexOf.delete(undefined);
  const visited = new Set<number>();
  for (const source of reservoirs.keys()) {
    const river: number[] = [];
    let next: number | undefined = source;
    for (
      ;
      next !== undefined && !visited.has(next);
      next = indexOf.get(reservoirs[next]?.downstream?.reservoir)
    ) {
      visited.add(next);
      river.push(next);
    }
    if (next === undefined || !river.includes(next)) continue;
    const loop = [...river.slice(river.indexOf(next)), next].map((index) =>
      printable(reservoirs[index]!.name!),
    );
    const shown = loop.length > 12 ? [...loop.slice(0, 10), "...", loop[0]] : loop;
    findings.add(
      "CASCADE_CYCLE",
      ["reservoirs", next, "downstream", "reservoir"],
      `The cascade flows in a circle: ${shown.join(" → ")}. Use a channel for water that is pumped back.`,
    );
  }
}
