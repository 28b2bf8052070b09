import { type Enum, graphql, type ResultOf } from "../../client/graphql.ts";

export const UnitStates = graphql(`
  fragment UnitStates on Schedule {
    thermalUnits {
      name
      subsystem
      maxMw
      mw
      state
      reason
    }
    plants {
      name
      subsystem
      units {
        group
        number
        maxMw
        mw
        on
      }
    }
  }
`);

export interface UnitRow {
  /** Unique, as a thermal unit and a plant may share a name. */
  id: string;
  name: string;
  kind: "thermal" | "hydro";
  subsystem: string;
  maxMw: number;
  mw: number[];
  state: Enum<"ThermalState">[];
  reason?: Enum<"DispatchReason">[];
}

export function unitRows({ thermalUnits, plants }: ResultOf<typeof UnitStates>): UnitRow[] {
  const thermal = thermalUnits.map((unit): UnitRow => ({
    ...unit,
    id: `thermal/${unit.name}`,
    kind: "thermal",
  }));
  const hydro = plants.flatMap(({ name, subsystem, units }) =>
    units.map(({ group, number, maxMw, mw, on }): UnitRow => ({
      id: `hydro/${name}/${group}/${number}`,
      name: `${name} · ${group} · ${number}`,
      kind: "hydro",
      subsystem,
      maxMw,
      mw,
      state: on.map((running) => (running ? "ON" : "OFF")),
    })),
  );
  return [...thermal, ...hydro];
}

export const SHADES = 8;

export interface Stretch {
  periods: number;
  /** 0 when off, "ramp" on a trajectory, else from 1 to SHADES by loading. */
  shade: number | "ramp";
}

/** Joins periods that look alike, which keeps a row to a few elements. */
export function stretches({ mw, maxMw, state }: UnitRow): Stretch[] {
  const joined: Stretch[] = [];
  state.forEach((now, t) => {
    const loading = Math.max(1, Math.min(Math.ceil((mw[t] / maxMw || 0) * SHADES), SHADES));
    const shade = now === "OFF" ? 0 : now === "ON" ? loading : "ramp";
    const last = joined.at(-1);
    if (last?.shade === shade) last.periods++;
    else joined.push({ periods: 1, shade });
  });
  return joined;
}
