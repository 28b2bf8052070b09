import type { Case, Grid, Plant } from "../case.ts";
import type { Findings, Path } from "./problem.ts";
import { crossing } from "./ranges.ts";
import { type Draft, itemsOf } from "./shape.ts";

/** Below this, a reactance is a stand-in for 0, and the flow that it gives is all rounding. */
const LEAST_REACTANCE = 1e-12;

/** Every item that gives or takes power at one bus. */
export function* itemsAtOneBus(draft: Draft<Case>): Generator<[{ bus?: string }, Path]> {
  for (const key of ["renewables", "storages", "contracts", "thermalUnits"] as const)
    yield* itemsOf<{ bus?: string }>(draft[key], key);
  for (const [{ pump }, path] of itemsOf(draft.channels, "channels"))
    if (pump) yield [pump, [...path, "pump"]];
}

/** With a grid, all power has a bus, and nothing is left at the level of subsystems. */
export function checkGrid(draft: Draft<Case>, findings: Findings): void {
  if (!draft.grid) return;
  for (const [item, path] of itemsAtOneBus(draft))
    if (!("bus" in item))
      findings.add("MISSING_FIELD", [...path, "bus"], '"bus" is required in a case with a grid.');
  for (const [{ plant }, path] of itemsOf(draft.reservoirs, "reservoirs"))
    if (plant) checkShares(plant, [...path, "plant", "buses"], findings);
  for (const [{ demandMw }, path] of itemsOf(draft.subsystems, "subsystems"))
    if ([demandMw].flat().some(Boolean))
      findings.add(
        "CONFLICTING_FIELDS",
        [...path, "demandMw"],
        "With a grid, demand belongs to the buses. Move it to them.",
      );
  if (draft.interchanges?.length)
    findings.add(
      "CONFLICTING_FIELDS",
      ["interchanges"],
      "A case with a grid has no interchanges. Use a link, or a limit on the LINE_MW of the tie lines.",
    );
  checkBranches(draft.grid, findings);
}

function checkShares(plant: Draft<Plant>, path: Path, findings: Findings): void {
  if (!("buses" in plant))
    findings.add(
      "MISSING_FIELD",
      path,
      '"buses" is required in a case with a grid: [{ "bus", "weight" }, ...].',
    );
  else if (plant.buses?.every((share) => share?.weight === 0))
    findings.add("OUT_OF_RANGE", path, "Every weight is 0, so the plant's output reaches no bus.");
}

function checkBranches({ lines, links }: Draft<Grid>, findings: Findings): void {
  for (const [{ reactance = NaN }, path] of itemsOf(lines, "grid", "lines"))
    if (Math.abs(reactance) < LEAST_REACTANCE)
      findings.add(
        "OUT_OF_RANGE",
        [...path, "reactance"],
        `A reactance of ${reactance} leaves the line's flow undefined. Merge its two buses, or give it a small one such as 0.0001.`,
      );
  for (const [link, path] of itemsOf(links, "grid", "links")) {
    const message = crossing("minMw", "minMw" in link ? link.minMw : 0, "maxMw", link.maxMw);
    if (message) findings.add("CROSSED_LIMITS", [...path, "minMw"], message);
  }
}
