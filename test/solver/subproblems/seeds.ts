import { randomStream } from "../../../src/solver/recovery/random.ts";

export type Dice = ReturnType<typeof dice>;

export function dice(seed: number) {
  const next = randomStream(seed);
  const int = (low: number, high: number) => low + Math.floor(next() * (high - low + 1));
  return {
    int,
    real: (low: number, high: number) => low + next() * (high - low),
    chance: (probability: number) => next() < probability,
    pick: <T>(...choices: T[]): T => choices[int(0, choices.length - 1)],
  };
}

/** SEED_FACTOR=100 tries a hundred times as many seeds, and SEED=17 only that one. */
function seedsOf(count: number, hardSeeds: number[]): Set<number> {
  const { SEED, SEED_FACTOR = 1 } = process.env;
  return new Set(
    SEED ? [Number(SEED)] : [...Array(Math.ceil(count * Number(SEED_FACTOR))).keys(), ...hardSeeds],
  );
}

function throwIfAny(failures: Map<number, Error>): void {
  if (failures.size === 0) return;
  const lines = [...failures].slice(0, 10).map(([seed, error]) => `seed ${seed}: ${error.message}`);
  throw new Error(`${failures.size} seeds failed.\n${lines.join("\n")}`, {
    cause: [...failures.values()][0],
  });
}

/** Runs a property on `count` seeds and on some that draw rare cases, and names those that fail. */
export function forSeeds(count: number, property: (random: Dice) => void, hardSeeds: number[] = []): void {
  const failures = new Map<number, Error>();
  for (const seed of seedsOf(count, hardSeeds)) {
    try {
      property(dice(seed));
    } catch (error) {
      failures.set(seed, error as Error);
    }
  }
  throwIfAny(failures);
}

export async function forSeedsInTurn(
  count: number,
  property: (random: Dice) => Promise<void>,
  hardSeeds: number[] = [],
) {
  const failures = new Map<number, Error>();
  for (const seed of seedsOf(count, hardSeeds))
    await property(dice(seed)).catch((error) => failures.set(seed, error));
  throwIfAny(failures);
}
