import { readReserveAreas, type ReserveAreas } from "./files/areacont.ts";
import type { BinaryFile } from "./files/binary.ts";
import { readCuts, type WeekCuts } from "./files/cortdeco.ts";
import { type Inflows, readInflows } from "./files/dadvaz.ts";
import { type PastOutflows, readPastOutflows } from "./files/deflant.ts";
import { readBaseCaseNames } from "./files/desselet.ts";
import { type DeckIndex, FILE_CONTENTS, type FileKey, readIndex, UNREAD } from "./files/dessem-arq.ts";
import { type GeneralData, readGeneralData } from "./files/entdados.ts";
import { readRegistry, type Registry } from "./files/hidr.ts";
import { type CanalTable, readCanalTable } from "./files/ils-tri.ts";
import { readLibraryIndex } from "./files/indice.ts";
import { type CutTerms, readCutTerms } from "./files/infofcf.ts";
import { type CutMap, readCutMap } from "./files/mapcut.ts";
import { type HydraulicLimits, readHydraulicLimits } from "./files/operuh.ts";
import { readThermalOperation, type ThermalOperation } from "./files/operut.ts";
import { readTailraceCurves, type TailraceCurves } from "./files/polinjus.ts";
import { type FixedOutputs, readFixedOutputs } from "./files/ptoper.ts";
import { readBusSubsystems } from "./files/pwf.ts";
import { readTrajectories, type Trajectories } from "./files/rampas.ts";
import { readRenewables, type Renewables } from "./files/renovaveis.ts";
import { readReserveRequirements, type ReserveRequirements } from "./files/respot.ts";
import { type PiecewiseLimits, readPiecewiseLimits } from "./files/rstlpp.ts";
import { readThermalRegistry, type ThermalRegistry } from "./files/termdat.ts";
import { type LateralFlows, readLateralFlows } from "./files/vazaolateral.ts";
import { holdsData, type TextFile } from "./records.ts";
import type { Report } from "./report.ts";
import { type DeckFiles, INDEX_FILE } from "./source/deck-files.ts";

/** A deck's records, as its files have them. A file that the index does not name reads as an empty one. */
export interface Deck extends DeckIndex {
  general: GeneralData;
  registry: Registry;
  inflows: Inflows;
  pastOutflows: PastOutflows;
  hydraulicLimits: HydraulicLimits;
  tailraceCurves: TailraceCurves;
  lateralFlows: LateralFlows;
  canal: CanalTable;
  thermalRegistry: ThermalRegistry;
  thermalOperation: ThermalOperation;
  trajectories: Trajectories;
  fixedOutputs: FixedOutputs;
  renewables: Renewables;
  reserveAreas: ReserveAreas;
  reserveRequirements: ReserveRequirements;
  piecewiseLimits: PiecewiseLimits;
  cutTerms: CutTerms;
  cutMap?: CutMap;
  cuts: WeekCuts;
  /** For the buses at which contracts stand. */
  busSubsystems: Map<number, number>;
}

const REQUIRED: FileKey[] = ["VAZOES", "DADGER", "CADUSIH", "CADTERM", "OPERUT", "CORTFCF"];
/** The cuts can be read without their map, and the network matters only where a contract stands at a bus. */
const MAY_BE_ABSENT: FileKey[] = ["MAPFCF", "INDELET"];

/** Reads the files of one deck, and tells its report of those that are missing. */
class Shelf {
  private readonly files: DeckFiles;
  private readonly report: Report;

  constructor(files: DeckFiles, report: Report) {
    this.files = files;
    this.report = report;
  }

  has(name: string | undefined): name is string {
    return name !== undefined && this.files.has(name);
  }

  expect(name: string | undefined, namedBy: string, content: string): void {
    if (name !== undefined && !this.files.has(name))
      this.report.fault(
        "MISSING_FILE",
        name,
        `The deck lacks this file, which ${namedBy} names for ${content}.`,
      );
  }

  async text(name: string | undefined): Promise<TextFile> {
    const { files, report } = this;
    if (!this.has(name)) return { name: name ?? "", lines: [], report };
    const lines = await files.lines(name);
    if (!lines.some(holdsData)) report.warn("EMPTY_FILE", name, "The file holds no record.");
    return { name, lines, report };
  }

  async binary(name: string): Promise<BinaryFile> {
    return { name, bytes: await this.files.bytes(name) };
  }
}

/** Throws `CaseError`: first with every missing file, and then with every line that cannot be read. */
export async function loadDeck(files: DeckFiles, report: Report): Promise<Deck> {
  const shelf = new Shelf(files, report);
  const index = readIndex(await shelf.text(INDEX_FILE));
  const names = index.fileNames;
  for (const [key, content] of Object.entries(FILE_CONTENTS) as [FileKey, string][]) {
    if (REQUIRED.includes(key) && !names[key])
      report.fault(
        "MISSING_FILE",
        INDEX_FILE,
        `No ${key} line names, from column 50, the file for ${content}.`,
      );
    if (!MAY_BE_ABSENT.includes(key)) shelf.expect(names[key], INDEX_FILE, content);
  }
  const library = readLibraryIndex(await shelf.text(names.ILIBS));
  shelf.expect(library.tailraces, names.ILIBS!, "tailrace curves");
  shelf.expect(library.lateralFlows, names.ILIBS!, "lateral flows");
  report.throwIfAny();

  const records = {
    general: readGeneralData(await shelf.text(names.DADGER)),
    inflows: readInflows(await shelf.text(names.VAZOES)),
    pastOutflows: readPastOutflows(await shelf.text(names.DEFLANT)),
    hydraulicLimits: readHydraulicLimits(await shelf.text(names.OPERUH)),
    tailraceCurves: readTailraceCurves(await shelf.text(library.tailraces)),
    lateralFlows: readLateralFlows(await shelf.text(library.lateralFlows)),
    canal: readCanalTable(await shelf.text(names.ILSTRI)),
    thermalRegistry: readThermalRegistry(await shelf.text(names.CADTERM)),
    thermalOperation: readThermalOperation(await shelf.text(names.OPERUT)),
    trajectories: readTrajectories(await shelf.text(names.RAMPAS)),
    fixedOutputs: readFixedOutputs(await shelf.text(names.PTOPER)),
    renewables: readRenewables(await shelf.text(names.EOLICA)),
    reserveAreas: readReserveAreas(await shelf.text(names.AREACONT)),
    reserveRequirements: readReserveRequirements(await shelf.text(names.RESPOT)),
    piecewiseLimits: readPiecewiseLimits(await shelf.text(names.RSTLPP)),
    cutTerms: readCutTerms(await shelf.text(names.INFOFCF)),
  };
  const busSubsystems = await findBuses(shelf, names.INDELET, records.general, report);
  report.throwIfAny();

  await noteUnreadFiles(files, index, report);
  const cutMap = shelf.has(names.MAPFCF) ? readCutMap(await shelf.binary(names.MAPFCF)) : undefined;
  const week = records.inflows.WEEK[0]?.cutWeek ?? 1;
  const cuts = readCuts(await shelf.binary(names.CORTFCF!), week, cutMap);
  const registry = readRegistry(await shelf.binary(names.CADUSIH!));
  return { ...index, ...records, busSubsystems, cutMap, cuts, registry };
}

/** In a deck with no network a contract stands in a subsystem, and in any other at a bus. */
async function findBuses(
  shelf: Shelf,
  indexName: string | undefined,
  { TM, SIST, CI, CE }: GeneralData,
  report: Report,
): Promise<Map<number, number>> {
  const hasNetwork = TM.some(({ network }) => network);
  const isSubsystem = (place: number): boolean => SIST.some(({ number }) => number === place);
  const sought = new Set(
    [...CI, ...CE].map(({ place }) => place).filter((place) => hasNetwork || !isSubsystem(place)),
  );
  const found = new Map<number, number>();
  if (sought.size === 0) return found;
  const baseCases = readBaseCaseNames(await shelf.text(indexName));
  for (const name of baseCases) {
    if (found.size === sought.size) break;
    for (const [bus, subsystem] of readBusSubsystems(await shelf.text(name), sought))
      if (!found.has(bus)) found.set(bus, subsystem);
  }
  const bus = [...sought].find((place) => !isSubsystem(place));
  if (bus !== undefined && !baseCases.some((name) => shelf.has(name))) {
    const purpose = `the subsystem of bus ${bus}, where a contract stands`;
    if (shelf.has(indexName)) shelf.expect(baseCases[0], indexName, purpose);
    else shelf.expect(indexName, INDEX_FILE, purpose);
    report.throwIfAny();
  }
  return found;
}

async function noteUnreadFiles(files: DeckFiles, { fileNames }: DeckIndex, report: Report): Promise<void> {
  for (const [key, message] of Object.entries(UNREAD)) {
    const name = fileNames[key as FileKey];
    if (name === undefined) continue;
    // The long-term means are binary, and a missing file has no lines to count.
    const count = key === "MLT" || !files.has(name) ? 1 : (await files.lines(name)).filter(holdsData).length;
    report.skipped({ file: name, record: key }, message, count);
  }
}
