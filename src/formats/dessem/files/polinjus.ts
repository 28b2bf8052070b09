import { amount, integer, real } from "../fields.ts";
import { readRecords, type Row, type TextFile } from "../records.ts";

const FAMILY = "HIDRELETRICA-CURVAJUSANTE";
const COUNT = "HIDRELETRICA-CURVAJUSANTE-POLINOMIOPORPARTES";
const PIECE = "HIDRELETRICA-CURVAJUSANTE-POLINOMIOPORPARTES-SEGMENTO";
const BACKWATER = "The tailrace follows the downstream lake's initial level throughout.";

const key = { plant: integer(2), family: integer(3) };

const RECORDS = {
  [FAMILY]: { ...key, downstreamLevelM: real(4) },
  [COUNT]: key,
  [PIECE]: {
    ...key,
    fromM3s: amount(5),
    toM3s: amount(6),
    a0: real(7),
    a1: real(8),
    a2: real(9),
    a3: real(10),
    a4: real(11),
  },
};

export interface TailraceCurves {
  families: Row<(typeof RECORDS)[typeof FAMILY]>[];
  pieces: Row<(typeof RECORDS)[typeof PIECE]>[];
}

export function readTailraceCurves(file: TextFile): TailraceCurves {
  const rows = readRecords(file, RECORDS, {
    isDelimited: true,
    skipped: {
      [`${FAMILY}-AFOGAMENTO-EXPLICITO-USINA`]: BACKWATER,
      [`${FAMILY}-AFOGAMENTO-EXPLICITO-PADRAO`]: BACKWATER,
    },
  });
  return { families: rows[FAMILY], pieces: rows[PIECE] };
}
