import { grouped } from "../../src/model/wording.ts";

const ABSENT = "–";

export function table(header: string[], rows: string[][]): string {
  const line = (cells: string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  return [header, header.map(() => "---"), ...rows].map(line).join("\n");
}

export function whole(value?: number, unit = ""): string {
  return value === undefined ? ABSENT : `${grouped(value)} ${unit}`.trimEnd();
}

export function seconds(value?: number): string {
  return value === undefined ? ABSENT : `${value.toFixed(value < 10 ? 2 : 1)} s`;
}

export function percent(share?: number): string {
  return share === undefined ? ABSENT : `${(100 * share).toFixed(4)} %`;
}

export function factor(value: number): string {
  return `${value.toFixed(value < 10 ? 1 : 0)}×`;
}
