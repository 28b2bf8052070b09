import type { Case } from "../case.ts";
import type { Findings } from "./problem.ts";
import { type Draft, itemsOf } from "./shape.ts";

/** A plant has one forebay, and one tailrace for each outflow. */
export function checkPlants(draft: Draft<Case>, findings: Findings): void {
  for (const [{ plant }, reservoirPath] of itemsOf(draft.reservoirs, "reservoirs")) {
    if (!plant) continue;
    const path = [...reservoirPath, "plant"];
    if ("forebayM" in plant && "forebayCurveM" in plant)
      findings.add("CONFLICTING_FIELDS", path, 'Give exactly one of "forebayM" and "forebayCurveM".');
    if (!("forebayM" in plant || "forebayCurveM" in plant))
      findings.add(
        "MISSING_FIELD",
        [...path, "forebayM"],
        '"forebayM" is required, or "forebayCurveM" for a level that follows the volume.',
      );
    const flowsM3s = (plant.tailracePieces ?? []).map((piece) => piece?.fromM3s ?? NaN);
    const unordered = flowsM3s.findIndex((each, index) => each <= flowsM3s[index - 1]);
    if (unordered >= 0)
      findings.add(
        "NOT_ASCENDING",
        [...path, "tailracePieces", unordered, "fromM3s"],
        `Pieces must rise in outflow, but ${flowsM3s[unordered]} m³/s follows ${flowsM3s[unordered - 1]} m³/s.`,
      );
  }
}
