import { label } from "../fields.ts";
import { readRecords, type TextFile } from "../records.ts";

/** The files that are read, by their key in the index. */
const READ = {
  VAZOES: "inflows and the date",
  DADGER: "general data",
  CADUSIH: "the hydro registry",
  CADTERM: "the thermal registry",
  OPERUT: "thermal costs and initial states",
  CORTFCF: "the future cost",
  MAPFCF: "the map of the cuts",
  INFOFCF: "the terms of the cuts",
  OPERUH: "hydraulic limits",
  DEFLANT: "past outflows",
  EOLICA: "renewables",
  RAMPAS: "thermal trajectories",
  PTOPER: "fixed thermal output",
  AREACONT: "reserve areas",
  RESPOT: "reserve requirements",
  RSTLPP: "piecewise security limits",
  ILSTRI: "the Pereira Barreto canal",
  INDELET: "the index of the bus network",
  ILIBS: "the index of the tailrace files",
};

/** The files that are not, each with what that leaves out. */
export const UNREAD = {
  RESTSEG: "Tabled security limits are not applied.",
  RMPFLX: "Ramps of flows in the bus network are not limited.",
  RESPOTELE: "Reserve in the bus network is not kept.",
  COTASR11: "The river gauge below Itaipu is not limited.",
  CURVTVIAG: "Water is delayed, and not spread by a curve.",
  DESSOPC: "DESSEM's own solver options do not apply.",
  META: "Weekly targets are not applied.",
  SIMUL: "No simulation precedes the study.",
  TOLPERD: "There are no transmission losses.",
  BATERIA: "Batteries are not read.",
  UCH: "Hydro unit commitment data are not read.",
  MLT: "Long-term mean flows are not needed.",
};

export type FileKey = keyof typeof READ | keyof typeof UNREAD;
export const FILE_CONTENTS: Partial<Record<FileKey, string>> = READ;

export interface DeckIndex {
  title: string;
  fileNames: Partial<Record<FileKey, string>>;
}

const ENTRY = { value: label(50, 250) };

export function readIndex(file: TextFile): DeckIndex {
  const keys = [...Object.keys(READ), ...Object.keys(UNREAD)];
  // CASO is the extension of DESSEM's output, and REE names the general data again.
  const layouts = Object.fromEntries([...keys, "TITULO", "CASO", "REE"].map((key) => [key, ENTRY]));
  const rows = readRecords(file, layouts);
  const named = keys.map((key) => [key, rows[key].at(-1)?.value]).filter(([, name]) => name);
  return { title: rows.TITULO.at(-1)?.value ?? "", fileNames: Object.fromEntries(named) };
}
