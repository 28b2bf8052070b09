import { type Enum, graphql, type ResultOf } from "../../client/graphql.ts";

export const UnitStates = graphql(`
  fragment UnitStates on Schedule {
    thermalUnits {
      name
      subsystem
      bus
      maxMw
      mw
      state
      starts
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
        starts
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
  /** Of a thermal unit on a grid. */
  bus?: string | null;
  maxMw: number;
  mw: number[];
  state: Enum<"ThermalState">[];
  starts: number;
}

export function unitRows({ thermalUnits, plants }: ResultOf<typeof UnitStates>): UnitRow[] {
  const thermal = thermalUnits.map((unit): UnitRow => ({
    ...unit,
    id: `thermal/${unit.name}`,
    kind: "thermal",
  }));
  const hydro = plants.flatMap(({ name, subsystem, units }) =>
    units.map(({ group, number, maxMw, mw, on, starts }): UnitRow => ({
      id: `hydro/${name}/${group}/${number}`,
      name: `${name} · ${group} · ${number}`,
      kind: "hydro",
      subsystem,
      maxMw,
      mw,
      starts,
      state: on.map((running) => (running ? "ON" : "OFF")),
    })),
  );
  return [...thermal, ...hydro];
}

export const SHADES = 8;

export interface Stretch {
  minutes: number;
  /** 0 when off, "ramp" on a trajectory, else from 1 to SHADES by loading. */
  shade: number | "ramp";
}

/** Joins periods that look alike, which keeps a row to a few elements. */
export function stretches({ mw, maxMw, state }: UnitRow, periodMinutes: readonly number[]): Stretch[] {
  const joined: Stretch[] = [];
  periodMinutes.forEach((minutes, t) => {
    const now = state[t];
    const loading = Math.max(1, Math.min(Math.ceil((mw[t] / maxMw || 0) * SHADES), SHADES));
    const shade = now === "OFF" ? 0 : now === "ON" ? loading : "ramp";
    const last = joined.at(-1);
    if (last?.shade === shade) last.minutes += minutes;
    else joined.push({ minutes, shade });
  });
  return joined;
}
