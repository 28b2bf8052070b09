// A deck knows its items by number, and gives them different names in different files. So each name in the case
// carries its number, which also lets the result tables be written from the case alone.

/** The junction from which Itaipu's two halves leave. */
export const ITAIPU_JUNCTION = "ITAIPU";
/** The junction at which Itaipu's 60 Hz half enters. Links name it, though no SIST record does. */
export const IVAIPORA_JUNCTION = "IV";
/** The fixed sale that stands for Paraguay's load. */
export const PARAGUAY_CONTRACT = "ANDE";

export function numbered(name: string, ...numbers: number[]): string {
  return `${name} [${numbers.join(".")}]`.trimStart();
}

/** The parts of a thermal unit's name, if it is one that a deck gives. */
export function thermalNumbers(text: string): { name: string; plant: number; unit: number } | undefined {
  const match = /^(.*?) ?\[(\d{1,3})\.(\d{1,3})\]$/.exec(text);
  return match ? { name: match[1], plant: Number(match[2]), unit: Number(match[3]) } : undefined;
}
