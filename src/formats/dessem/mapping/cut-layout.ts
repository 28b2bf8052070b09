import { counted, figure } from "../../../model/wording.ts";
import { fileError } from "../../file-error.ts";
import { valuePlace } from "../files/cortdeco.ts";
import { type Cascade } from "./hydro/cascade.ts";
import { sum } from "./numbers.ts";
import type { Study } from "./study.ts";

const HOURS_IN_WEEK = 168;
/** Water is worth more above a plant than below it, but for floods. In the wrong order half the pairs would agree. */
const LEAST_SHARE_FALLING = 0.8;
/** In thousands of R$: less is DECOMP's rounding, or one of its token penalties. */
const NOISE = 0.1;

/** Where each term stands among a cut's values. The constant is at 0. */
export interface CutLayout {
  /** By plant: the value of its useful volume. */
  volumes: Map<number, number>;
  /** By plant: the value of what it released in the last week, and is still on its way. */
  releases: Map<number, number>;
  /** By subsystem number: the value of LNG output at the first load level, which the other levels follow. */
  lng: Map<number, number>;
}

/** Throws `CaseError` if the cuts were made for other plants. */
export function cutLayoutOf({ deck }: Study, cascade: Cascade): CutLayout {
  const { cutMap, cuts, cutTerms } = deck;
  const plants = cutMap?.plants ?? [...cascade.keys()].sort((a, b) => a - b);
  const lacking = [...cascade.keys()].filter((plant) => !plants.includes(plant));
  const surplus = plants.filter((plant) => !cascade.has(plant));
  if (lacking.length + surplus.length > 0)
    throw fileError(
      "CUTS_DO_NOT_FIT",
      lacking.length > 0
        ? `The cuts give no value to plant ${lacking.join(", ")} of the UH records.`
        : `The cuts are also for plant ${surplus.join(", ")}, which no UH record gives.`,
      `${cutMap!.fileName}, record 3, bytes 1-${4 * plants.length}`,
    );

  const delayed = cutTerms["MAPFCF TVIAG"].map(({ plant }) => plant);
  const longestHours = Math.max(0, ...delayed.map((plant) => cascade.get(plant)?.travelHours ?? 0));
  const lags = cutMap?.travelLags ?? Math.ceil(longestHours / HOURS_IN_WEEK);
  const firstRelease = 1 + plants.length;
  const firstLng = firstRelease + delayed.length * lags;
  const sizes = cutTerms["MAPFCF SISGNL"].map(
    ({ loadLevels }) => loadLevels * (cutMap?.stages ?? cuts.weeks + 1),
  );
  const layout: CutLayout = {
    volumes: new Map(plants.map((plant, index) => [plant, 1 + index])),
    releases: new Map(lags > 0 ? delayed.map((plant, index) => [plant, firstRelease + index]) : []),
    lng: new Map(
      cutTerms["MAPFCF SISGNL"].map(({ subsystem }, index) => [
        subsystem,
        firstLng + sum(sizes.slice(0, index)),
      ]),
    ),
  };
  if (!cutMap) checkFit({ deck }, cascade, layout, { firstRelease, firstLng, end: firstLng + sum(sizes) });
  return layout;
}

/** With no map, a plant too many or too few shows only as values in the wrong places. */
function checkFit(
  { deck }: Pick<Study, "deck">,
  cascade: Cascade,
  { volumes, releases }: CutLayout,
  { firstRelease, firstLng, end }: { firstRelease: number; firstLng: number; end: number },
): void {
  const { fileName, cuts } = deck.cuts;
  const last = cuts.at(-1)!;
  function refuse(index: number, sign: string): never {
    const message = `The cuts do not fit the ${counted(cascade.size, "plant")} of the UH records: ${sign}. Use this week's cuts, with their mapcut if there is one.`;
    throw fileError(
      "CUTS_DO_NOT_FIT",
      message,
      valuePlace(fileName, last, Math.min(index, last.values.length - 1)),
    );
  }
  const valueAt = (index: number): number => last.values[index] ?? 0;
  const isBlank = (index: number): boolean => cuts.every(({ values }) => !values[index]);

  const lastUsed = last.values.findLastIndex(Boolean);
  if (deck.fileNames.INFOFCF !== undefined && lastUsed >= end)
    refuse(lastUsed, `they have ${lastUsed} coefficients, and at most ${end - 1} are expected`);
  for (let index = firstRelease; index < end; index++)
    if (index < firstLng ? valueAt(index) > NOISE && lastUsed >= firstLng : valueAt(index) < -NOISE)
      refuse(
        index,
        `${figure(valueAt(index))} cannot be a value of ${index < firstLng ? "travelling water" : "LNG"}`,
      );
  // Stand-in cuts may value no travelling water at all. Real ones value each plant's, and to the last lag.
  const lastLag = [...releases.values()].map((index) => index + firstLng - firstRelease - releases.size);
  if (
    !isBlank(firstRelease) &&
    releases.size > 0 &&
    ([...releases.values()].some(isBlank) || lastLag.every(isBlank))
  )
    refuse(firstRelease, "they have more coefficients than plants");

  const pairs = [...cascade.values()].flatMap(({ number, downstream }) =>
    downstream ? [[volumes.get(number)!, volumes.get(downstream.number)!]] : [],
  );
  const rising = pairs.filter(
    ([above, below]) => valueAt(above) > valueAt(below) + NOISE && valueAt(below) < 0,
  );
  // The last plant alone may be worth nothing, if the one below it is too.
  if (lastUsed < volumes.size - 1 || rising.some(([above]) => above > lastUsed))
    refuse(lastUsed + 1, `they end after ${counted(Math.max(0, lastUsed), "coefficient")}`);
  if (rising.length > (1 - LEAST_SHARE_FALLING) * pairs.length)
    refuse(
      rising[0][0],
      `at ${rising.length} of ${pairs.length} plants water is worth less than at the next downstream`,
    );
}
