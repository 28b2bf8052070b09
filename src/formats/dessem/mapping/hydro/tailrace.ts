import { polynomial } from "../../../../model/physics.ts";
import { VARIABLES } from "../../files/operuh.ts";
import { groupBy } from "../../../../model/group-by.ts";
import { sum } from "../numbers.ts";
import type { Study } from "../study.ts";
import type { Cascade, Site } from "./cascade.ts";
import { ITAIPU } from "./itaipu.ts";

/** The level below a plant against its own outflow. The first piece begins at 0. */
export interface Tailrace {
  pieces: { fromM3s: number; levelM: number[] }[];
  /** The flow up to which the curve was fitted, where the deck says. */
  endM3s: number;
}

interface Family extends Tailrace {
  downstreamLevelM: number;
}

function pieceAt({ pieces }: Tailrace, flowM3s: number): number[] {
  return (pieces.findLast(({ fromM3s }) => fromM3s <= flowM3s) ?? pieces[0]).levelM;
}

export function levelAt(tailrace: Tailrace, flowM3s: number): number {
  return polynomial(pieceAt(tailrace, flowM3s), flowM3s);
}

export function tailraceOf(study: Study, cascade: Cascade, site: Site): Tailrace {
  const { deck, report } = study;
  const own = <R extends { plant: number }>(rows: R[]): R[] =>
    rows.filter(({ plant }) => plant === site.number);
  const fitted = fittedFamilies(study, site);
  const [gaugeCurve] = site.number === ITAIPU && fitted.length === 0 ? deck.general.IT : [];
  if (gaugeCurve) {
    const { a0, a1 = 0, a2 = 0, a3 = 0, a4 = 0 } = gaugeCurve;
    const { firstPlant, firstWeight = 1, secondPlant, secondWeight = 0 } = deck.general.SECR.at(0) ?? {};
    const other = firstPlant === ITAIPU ? cascade.get(secondPlant ?? 0) : undefined;
    report.approximated(gaugeCurve.origin, OTHER_FLOWS);
    const curve = { pieces: [{ fromM3s: 0, levelM: [a0, a1, a2, a3, a4] }], endM3s: Infinity };
    return shifted(curve, other ? firstWeight : 1, other ? secondWeight * likelyOutflowM3s(study, other) : 0);
  }

  const families = fitted.length > 0 ? fitted : registryFamilies(site);
  if (families.length > 1)
    report.approximated(
      fitted.length > 0
        ? deck.tailraceCurves.families[0].origin
        : { file: deck.fileNames.CADUSIH!, record: "tailrace" },
      "A plant's tailrace families are interpolated at the downstream lake's initial level.",
    );
  const curve = interpolated(families, site.downstream?.initialLevelM ?? -Infinity);

  const { outflows, inflows } = deck.lateralFlows;
  const lateralM3s = [...own(outflows), ...own(inflows)].map((row) => {
    const source = cascade.get(row.source);
    report.approximated(row.origin, OTHER_FLOWS);
    if (!source) return 0;
    return row.factor * (inflows.includes(row) ? source.inflowM3s[0] : likelyOutflowM3s(study, source));
  });
  const factors = own(deck.lateralFlows.own).at(-1);
  if (factors && factors.spillFactor !== factors.turbinedFactor)
    report.approximated(factors.origin, "Spill raises the tailrace as much as turbined flow does.");
  return shifted(curve, factors?.turbinedFactor || 1, sum(lateralM3s));
}

const OTHER_FLOWS = "Other rivers raise the tailrace by their flow at the start of the study.";

function fittedFamilies({ deck: { tailraceCurves } }: Study, { number }: Site): Family[] {
  const rows = tailraceCurves.pieces.filter(({ plant }) => plant === number);
  return [...groupBy(rows, ({ family }) => family)].map(([family, pieces]) => ({
    downstreamLevelM:
      tailraceCurves.families.find((row) => row.plant === number && row.family === family)
        ?.downstreamLevelM ?? 0,
    pieces: pieces
      .map(({ fromM3s, a0, a1, a2, a3, a4 }) => ({ fromM3s, levelM: [a0, a1, a2, a3, a4] }))
      .sort((a, b) => a.fromM3s - b.fromM3s),
    endM3s: Math.max(...pieces.map(({ toM3s }) => toM3s)),
  }));
}

function registryFamilies({ data }: Site): Family[] {
  return Array.from({ length: Math.max(1, data.familyCount) }, (_, index) => {
    const levelM = data.tailracesM.slice(5 * index, 5 * index + 5);
    return {
      downstreamLevelM: data.familyLevelsM[index],
      pieces: [{ fromM3s: 0, levelM: levelM.some(Boolean) ? levelM : [data.meanTailraceM, 0, 0, 0, 0] }],
      endM3s: Infinity,
    };
  });
}

/** Between the two families around a level, or the nearest one beyond them. */
function interpolated(families: Family[], downstreamLevelM: number): Tailrace {
  const rising = families.toSorted((a, b) => a.downstreamLevelM - b.downstreamLevelM);
  const next = rising.findIndex((family) => family.downstreamLevelM >= downstreamLevelM);
  if (next <= 0) return rising.at(next)!;
  const [low, high] = [rising[next - 1], rising[next]];
  const share = (downstreamLevelM - low.downstreamLevelM) / (high.downstreamLevelM - low.downstreamLevelM);
  const starts = new Set([...low.pieces, ...high.pieces].map(({ fromM3s }) => fromM3s));
  const pieces = [...starts]
    .sort((a, b) => a - b)
    .map((fromM3s) => {
      const upper = pieceAt(high, fromM3s);
      return {
        fromM3s,
        levelM: pieceAt(low, fromM3s).map((term, degree) => term + share * (upper[degree] - term)),
      };
    });
  return { pieces, endM3s: Math.min(low.endM3s, high.endM3s) };
}

/** A curve of the river's flow, which is scale · outflow + offset, as a curve of the outflow. */
function shifted({ pieces, endM3s }: Tailrace, scale: number, offsetM3s: number): Tailrace {
  const outflowAt = (riverM3s: number): number => Math.max(0, (riverM3s - offsetM3s) / scale);
  // Horner's rule, on polynomials.
  const composed = (terms: number[]): number[] =>
    terms.reduceRight<number[]>(
      (inner, term) =>
        terms.map((_, degree) => offsetM3s * inner[degree] + (degree > 0 ? scale * inner[degree - 1] : term)),
      terms.map(() => 0),
    );
  return {
    pieces: pieces
      .map(({ fromM3s, levelM }, index) => ({
        fromM3s: index === 0 ? 0 : outflowAt(fromM3s),
        levelM: composed(levelM),
      }))
      .filter(({ fromM3s }, index, all) => fromM3s !== all.at(index + 1)?.fromM3s),
    endM3s: outflowAt(endM3s),
  };
}

/** The last outflow before the study, if any file tells it, and otherwise the river's flow. */
function likelyOutflowM3s({ deck, calendar }: Study, site: Site): number {
  const past = deck.pastOutflows.DEFANT.filter(({ plant }) => plant === site.number);
  const [lastM3s] = calendar.pastOf(past, ({ flowM3s }) => flowM3s, 1);
  if (!Number.isNaN(lastM3s)) return lastM3s;
  const { REST, ELEM } = deck.hydraulicLimits;
  const onOutflow = ELEM.filter(
    ({ plant, variable }) => plant === site.number && variable === VARIABLES.outflow,
  );
  const stated = REST.find(
    (rest) =>
      rest.initial !== undefined && onOutflow.some(({ constraint }) => constraint === rest.constraint),
  );
  return stated?.initial ?? site.riverM3s;
}
