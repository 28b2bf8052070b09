import type { Entries } from "./entries.ts";

/** Where a column's entries lie in the store. */
export interface Span {
  start: number;
  end: number;
  /** It may grow up to here without moving. */
  limit: number;
}

/**
 * The entries of all columns of an LP, in two flat arrays. Lists of their own would be most of what the garbage
 * collector has to copy.
 */
export class EntryStore {
  rows = new Int32Array(256);
  coefficients = new Float64Array(256);
  private used = 0;

  /** `living` lists the spans that must be kept when the store is full. */
  constructor(private readonly living: () => Span[][]) {}

  write(span: Span, { rows, coefficients }: Entries, count: number): void {
    this.move(span, count);
    for (let k = 0; k < count; k++) {
      this.rows[span.end] = rows[k];
      this.coefficients[span.end++] = coefficients[k];
    }
  }

  add(span: Span, row: number, coefficient: number): void {
    for (let k = span.start; k < span.end; k++)
      if (this.rows[k] === row) return void (this.coefficients[k] += coefficient);
    if (span.end === span.limit) this.move(span, 2 * (span.end - span.start) + 4);
    this.rows[span.end] = row;
    this.coefficients[span.end++] = coefficient;
  }

  /** Gives a span new room at the end. */
  private move(span: Span, room: number): void {
    if (this.used + room > this.rows.length) this.compact(room);
    this.copy(span, this.rows, this.coefficients, room);
  }

  private compact(extra: number): void {
    const { rows, coefficients } = this;
    const lists = this.living();
    let size = extra;
    for (const spans of lists) for (const { start, limit } of spans) size += limit - start;
    this.rows = new Int32Array(2 * size);
    this.coefficients = new Float64Array(2 * size);
    this.used = 0;
    for (const spans of lists)
      for (const span of spans) this.copy(span, rows, coefficients, span.limit - span.start);
  }

  private copy(span: Span, rows: Int32Array, coefficients: Float64Array, room: number): void {
    const start = this.used;
    let end = start;
    for (let k = span.start; k < span.end; k++) {
      this.rows[end] = rows[k];
      this.coefficients[end++] = coefficients[k];
    }
    span.start = start;
    span.end = end;
    span.limit = this.used = start + room;
  }
}
