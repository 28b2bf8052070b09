import { amount, flag, integer, label, optional, real, windowAt, word } from "../fields.ts";
import { firstWord, readRecords, type Rows, type TextFile } from "../records.ts";

const plant = integer(5, 7);
const constraint = integer(5, 7);
const factor = real(35, 44);

const TIME_AND_AREAS = {
  TM: {
    day: integer(5, 6, [1, 31]),
    hour: optional(integer(10, 11, [0, 23])),
    halfHour: optional(flag(15)),
    hours: amount(20, 24),
    network: optional(integer(30)),
    loadLevel: label(34, 39),
  },
  SIST: { number: integer(8, 9), code: word(11, 12) },
  REE: { number: integer(7, 8), subsystem: integer(10, 11) },
  DP: { subsystem: integer(5, 6), window: windowAt(9), loadMw: amount(25, 34) },
  DE: { number: integer(5, 7), window: windowAt(9), loadMw: real(25, 34) },
  CD: { subsystem: integer(4, 5), step: integer(7, 8), window: windowAt(10), cost: amount(26, 35) },
  IA: {
    from: word(5, 6),
    to: word(10, 11),
    window: windowAt(14),
    forwardMw: amount(30, 39),
    backMw: amount(40, 49),
  },
  RI: {
    window: windowAt(9),
    min50HzMw: optional(amount(27, 36)),
    max50HzMw: optional(amount(37, 46)),
    min60HzMw: optional(amount(47, 56)),
    max60HzMw: optional(amount(57, 66)),
    paraguayMw: amount(67, 76),
  },
  TX: { percent: amount(5, 14) },
};

const CONTRACT = {
  number: integer(4, 6),
  name: label(8, 17),
  place: integer(19, 23),
  placeFlag: label(24),
  window: windowAt(26),
  minMw: optional(amount(44, 53)),
  maxMw: amount(54, 63),
  price: optional(real(64, 73)),
};

const HYDRO = {
  UH: { plant, ree: integer(25, 26), initialPercent: amount(30, 39), evaporates: optional(flag(40)) },
  TVIAG: {
    from: integer(7, 9),
    to: integer(11, 13),
    kind: word(15, 15, ["H", "S"]),
    hours: amount(20, 22),
    mode: optional(integer(25)),
  },
  USIE: {
    number: integer(6, 8),
    subsystem: integer(10, 11),
    name: label(15, 26),
    upperPlant: integer(30, 32),
    lowerPlant: integer(35, 37),
    minM3s: optional(amount(40, 49)),
    maxM3s: amount(50, 59),
    consumption: amount(60, 69),
  },
  DA: { plant, window: windowAt(9), flowM3s: real(25, 34) },
  MH: {
    plant,
    group: integer(10, 11),
    unit: integer(13, 14),
    window: windowAt(15),
    available: optional(flag(31)),
  },
  VE: { plant, window: windowAt(9), percent: amount(25, 34) },
  SECR: {
    firstPlant: optional(integer(25, 27)),
    firstWeight: optional(real(29, 33)),
    secondPlant: optional(integer(35, 37)),
    secondWeight: optional(real(39, 43)),
  },
  IT: {
    a0: real(10, 24),
    a1: optional(real(25, 39)),
    a2: optional(real(40, 54)),
    a3: optional(real(55, 69)),
    a4: optional(real(70, 84)),
  },
};

const amountOverride = { plant, value: amount(20, 29) };
const groupOverride = { plant, group: integer(20, 24, [1, 5]), value: amount(25, 34) };
const termOverride = { plant, degree: integer(20, 24, [0, 4]), value: real(25, 39) };

const OVERRIDES = {
  "AC VOLMIN": amountOverride,
  "AC VOLMAX": amountOverride,
  "AC VSVERT": amountOverride,
  "AC PROESP": amountOverride,
  "AC PERHID": amountOverride,
  "AC JUSMED": { plant, value: real(20, 29) },
  "AC NUMJUS": { plant, value: integer(20, 24) },
  "AC VTFUGA": { plant, value: integer(20, 24, [0, 1]) },
  "AC NUMCON": { plant, value: integer(20, 24, [0, 5]) },
  "AC NUMMAQ": { ...groupOverride, value: integer(25, 29, [0, 999]) },
  "AC POTEFE": groupOverride,
  "AC VAZEFE": groupOverride,
  "AC ALTEFE": groupOverride,
  "AC COTVOL": termOverride,
  "AC COTARE": termOverride,
  "AC COTVAZ": { ...termOverride, family: optional(integer(40, 44, [1, 6])) },
  "AC COFEVA": { plant, month: integer(20, 24, [1, 12]), value: real(25, 29) },
  "AC DESVIO": { plant, to: integer(20, 24), maxM3s: optional(amount(25, 34)) },
};

const THERMAL = {
  UT: {
    plant,
    subsystem: integer(23, 24),
    kind: optional(integer(26)),
    window: windowAt(28),
    minMw: optional(amount(48, 57)),
    maxMw: optional(amount(58, 67)),
  },
  MT: { plant, unit: integer(9, 11), window: windowAt(14), available: optional(flag(30)) },
};

const CONSTRAINTS = {
  RE: { constraint, window: windowAt(10) },
  LU: { constraint, window: windowAt(9), min: optional(real(25, 34)), max: optional(real(35, 44)) },
  FH: { constraint, window: windowAt(9), plant: integer(25, 27), group: optional(integer(29, 30)), factor },
  FT: { constraint, window: windowAt(9), plant: integer(25, 27), factor },
  FI: { constraint, window: windowAt(9), from: word(25, 26), to: word(30, 31), factor },
  FE: { constraint, window: windowAt(9), contract: integer(25, 27), factor },
  FR: { constraint, window: windowAt(11), renewable: integer(27, 31), factor: real(37, 46) },
  FC: { constraint, window: windowAt(11), load: integer(27, 29), factor: real(37, 46) },
};

const RECORDS = {
  ...TIME_AND_AREAS,
  CI: CONTRACT,
  CE: CONTRACT,
  ...HYDRO,
  ...OVERRIDES,
  ...THERMAL,
  ...CONSTRAINTS,
};

const SOLVER_OPTION = "An option of DESSEM's own solver.";
const GAUGE = "The river gauge below Itaipu is not limited.";
const FOR_REPORTS = "It changes only DESSEM's reports.";

const SKIPPED = {
  RD: "An option of the bus network, which is left out.",
  GP: SOLVER_OPTION,
  NI: SOLVER_OPTION,
  AG: SOLVER_OPTION,
  FP: "Production follows the exact curves, so it needs no grid of points.",
  EZ: FOR_REPORTS,
  RIVAR: "Variation carries no token penalty.",
  PE: "Penalties follow from the deficit cost.",
  CR: GAUGE,
  R11: GAUGE,
  "AC NUMPOS": "Inflows are given by plant, so its gauging station is not needed.",
  "AC JUSENA": FOR_REPORTS,
  "AC VMDESV": "A plant may divert water below the sill.",
};

export type GeneralData = Rows<typeof RECORDS>;

export function readGeneralData(file: TextFile): GeneralData {
  function kindOf(text: string): string {
    const name = firstWord(text);
    return name === "AC" ? `AC ${firstWord(text.slice(9, 15))}` : name;
  }
  return readRecords(file, RECORDS, { kindOf, skipped: SKIPPED });
}
