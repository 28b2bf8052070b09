import { indexByName } from "../../model/index-by-name.ts";
import { at } from "../../model/series.ts";
import type { Formulation } from "../formulation/formulation.ts";
import type { ConflictWording } from "../formulation/rows.ts";
import { configurationsOf } from "../system/thermal-places.ts";

function conflict(over: ConflictWording["over"]): ConflictWording {
  return { blame: () => 1.5, rank: 1, over };
}

const twoConfigurations = conflict([
  "THERMAL_UNIT",
  (name, _, when) => `Plant ${name} would need two of its configurations at once in ${when}.`,
]);
const bothWays = conflict([
  "PLANT",
  (name, _, when) => `Reversible station ${name} would have to pump and generate at once in ${when}.`,
]);

/** A plant runs one of its configurations at a time. */
export function configurations(formulation: Formulation): void {
  const { items, system } = formulation;
  [...configurationsOf(system.source)].forEach(([name, units], item) => {
    const set = formulation.addSet({
      kind: "EITHER_OR",
      name,
      item,
      role: "LIMIT",
      mode: "LAZY",
      conflict: twoConfigurations,
    });
    formulation.addSeries(set, (t) => ({
      terms: units.map((unit) => [items.units[unit].busy + t, 1]),
      upper: 1,
    }));
  });
}

/** A reversible station pumps only while none of its plant's units runs. */
export function reversiblePumps(formulation: Formulation): void {
  const { items, system } = formulation;
  const indexOf = indexByName(system.source.reservoirs);
  system.source.channels?.forEach(({ name, maxM3s, pump }, item) => {
    if (pump?.reversibleWith === undefined) return;
    const { running } = items.plants[indexOf.get(pump.reversibleWith)!];
    const set = formulation.addSet({
      kind: "EITHER_OR",
      name,
      item,
      role: "LIMIT",
      mode: "LAZY",
      conflict: bothWays,
    });
    formulation.addSeries(set, (t) => ({
      terms: [
        [items.channels[item] + t, 1],
        [running + t, at(maxM3s, t)],
      ],
      upper: at(maxM3s, t),
    }));
  });
}
