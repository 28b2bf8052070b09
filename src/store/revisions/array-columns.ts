import type { Series } from "../../model/series.ts";

// PostgreSQL arrays do not tell `5` from `[5]`, nor Prisma's an absent list from `[]`. The `listed` column does.

type Columns<T> = { [K in keyof T]-?: NonNullable<T[K]> extends string[] ? string[] : number[] };

/** Series and optional lists as array columns, with the `listed` column that restores their form. */
export function toArrayColumns<T extends Record<string, Series | string[] | undefined>>(
  values: T,
): Columns<T> & { listed: string[] } {
  const columns: Record<string, unknown[]> = { listed: [] };
  for (const [column, value] of Object.entries(values)) {
    if (Array.isArray(value) && value.length < 2) columns.listed.push(column);
    columns[column] = Array.isArray(value) ? value : value === undefined ? [] : [value];
  }
  return columns as Columns<T> & { listed: string[] };
}

type RowWith<K extends string, V> = { listed: string[] } & Record<K, V[]>;

export function listOf<K extends string, R extends RowWith<K, unknown>>(row: R, column: K): R[K] | undefined {
  return row[column].length > 1 || row.listed.includes(column) ? row[column] : undefined;
}

/** An absent series comes back undefined, which only an optional field can be. */
export function seriesOf<K extends string>(row: RowWith<K, number>, column: K): Series {
  return listOf(row, column) ?? row[column][0];
}

type Present<T> = { [K in keyof T]: null extends T[K] ? Exclude<T[K], null> | undefined : T[K] };

/** Leaves out the fields that are null or undefined, as the case file did. */
export function present<T extends object>(fields: T): Present<T> {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value != null)) as Present<T>;
}
