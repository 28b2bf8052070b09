import type { MultiplierKind, MultiplierSeries } from "../../model/solve-result.ts";
import type { MultiplierSet } from "../generated/client.ts";
import { groupBy } from "../../model/group-by.ts";

const DOUBLE_BYTES = 8;

export interface PackedMultipliers {
  kind: MultiplierKind;
  names: string[][];
  values: Uint8Array<ArrayBuffer>;
}

export function packMultipliers(multipliers: MultiplierSeries[]): PackedMultipliers[] {
  return [...groupBy(multipliers, ({ kind }) => kind)].map(([kind, series]) => {
    const values = series.flatMap((item) => item.values);
    const view = new DataView(new ArrayBuffer(values.length * DOUBLE_BYTES));
    values.forEach((value, i) => view.setFloat64(i * DOUBLE_BYTES, value, true));
    return { kind, names: series.map(({ names }) => names), values: new Uint8Array(view.buffer) };
  });
}

export function unpackMultipliers(row: MultiplierSet): MultiplierSeries[] {
  const nameLists = row.names as string[][];
  const view = new DataView(row.values.buffer, row.values.byteOffset, row.values.byteLength);
  const periods = view.byteLength / DOUBLE_BYTES / nameLists.length;
  return nameLists.map((names, series) => ({
    kind: row.kind as MultiplierKind,
    names,
    values: Array.from({ length: periods }, (_, t) =>
      view.getFloat64((series * periods + t) * DOUBLE_BYTES, true),
    ),
  }));
}
