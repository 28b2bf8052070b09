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

/**
 * Runs a property on `count` seeds and names the first that fails.
 * SEED_FACTOR=100 tries a hundred times as many, and SEED=17 only that one.
 */
export function forSeeds(count: number, property: (random: Dice) => void): void {
  const { SEED, SEED_FACTOR = 1 } = process.env;
  const seeds = SEED ? [Number(SEED)] : Array(Math.ceil(count * Number(SEED_FACTOR))).keys();
  const failures: { seed: number; error: Error }[] = [];
  for (const seed of seeds) {
    try {
      property(dice(seed));
    } catch (error) {
      failures.push({ seed, error: error as Error });
    }
  }
  if (failures.length === 0) return;
  const lines = failures.slice(0, 10).map(({ seed, error }) => `seed ${seed}: ${error.message}`);
  throw new Error(`${failures.length} seeds failed.\n${lines.join("\n")}`, { cause: failures[0].error });
}
