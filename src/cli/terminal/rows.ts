import { grouped } from "../../model/wording.ts";

/** At most `most` lines, and then one that counts the rest. */
export function abridged(lines: string[], most: number, hint = ""): string[] {
  return lines.length <= most
    ? lines
    : [...lines.slice(0, most), `... and ${grouped(lines.length - most)} more${hint}`];
}

export function row(label: string, text: string): string {
  return `  ${label.padEnd(13)}${text}`;
}

/** The first `most` findings of a schedule, under one label. */
export function rows(label: string, lines: string[], most: number): string[] {
  return abridged(lines, most, "; the schedule's workbook lists them").map((line, index) =>
    row(index === 0 ? label : "", line),
  );
}

export function short(value: number): string {
  return Math.abs(value) < 1000 ? String(Number(value.toPrecision(4))) : grouped(value);
}
