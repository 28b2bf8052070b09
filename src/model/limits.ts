/**
 * The largest case that is read. For scale, a day of the whole Brazilian system has 48 periods, 1,060 units,
 * 675 unit combinations in its largest plant and 20,000 values in 270 KB. A week's deck has 75
 * periods, 3,500 renewables and 2,000 limits. Its grid adds 7,476 buses and 10,698 lines, for 250,000 values in 2.5 MB.
 */
export const LIMITS = {
  /** Of a case, CSV or workbook file as it is handed in. */
  fileBytes: 32 * 2 ** 20,
  /** Of a schedule file, which holds every unit in every period. */
  scheduleFileBytes: 256 * 2 ** 20,
  /** Of all parts of a workbook, unpacked. */
  unpackedBytes: 64 * 2 ** 20,
  /** Of arrays and objects in JSON text. */
  nesting: 32,
  /** Numbers, texts, lists and objects in a case. */
  values: 2_000_000,
  /** In a workbook or CSV file. Lower, because a cell takes many times the memory of a JSON value to read. */
  cells: 1_000_000,
  /** A week of five-minute periods. */
  periods: 2016,
  subsystems: 500,
  reservoirs: 5000,
  thermalUnits: 10_000,
  hydroUnits: 20_000,
  buses: 50_000,
  lines: 75_000,
  busesOfPlant: 100,
  /** Of any other list, such as cuts, channels or past flows. */
  listLength: 10_000,
  zonesInUnit: 20,
  costPoints: 500,
  tailracePieces: 20,
  /** The ways to share one plant's units among their zones and "off". */
  unitCombinations: 20_000,
  /** Units and other items times periods, which is the size of a schedule. */
  itemPeriods: 2_000_000,
  /** The terms of all limits times periods. */
  termPeriods: 10_000_000,
  /** Buses and lines times periods, which is the size of all injections and flows. */
  gridPeriods: 20_000_000,
  /** Buses and lines times the distinct sets of lines in service, each of which is factored. */
  topologyItems: 3_000_000,
  /** Of matrix entries, in factoring them all. A real grid takes about ten a bus; one wired at random, far more. */
  factorUpdates: 25_000_000,
  nameLength: 200,
  textLength: 20_000,
  /** Of a physical quantity or coefficient. Larger ones drown the 0.001 tolerance in rounding. */
  quantity: 1e9,
  money: 1e15,
  /** Listed for one file; reading stops there. */
  problems: 1000,
} as const;
