import type { Interchange } from "../../model/case.ts";

/** Lines that carry power from `at` to `goal`, passing no subsystem twice. */
function findPath(
  lines: readonly Interchange[],
  mw: number[],
  at: string,
  goal: string,
  seen: Set<string>,
): number[] | undefined {
  if (at === goal) return [];
  seen.add(at);
  for (const [line, { from, to }] of lines.entries()) {
    if (from !== at || mw[line] <= 0 || seen.has(to)) continue;
    const rest = findPath(lines, mw, to, goal, seen);
    if (rest) return [line, ...rest];
  }
  return undefined;
}

/** One period's flows less the power that only goes round in a loop, which costs the LP nothing. */
export function withoutLoopFlows(lines: readonly Interchange[], flowsMw: number[]): number[] {
  const mw = [...flowsMw];
  lines.forEach(({ from, to }, line) => {
    while (mw[line] > 0) {
      const back = findPath(lines, mw, to, from, new Set());
      if (!back) return;
      const loop = [line, ...back];
      const loopMw = Math.min(...loop.map((each) => mw[each]));
      for (const each of loop) mw[each] -= loopMw;
    }
  });
  return mw;
}
