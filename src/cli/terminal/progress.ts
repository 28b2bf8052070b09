import type { Iteration } from "../../model/solve-result.ts";
import { grouped } from "../../model/wording.ts";

const REDRAW_SECONDS = 0.1;
const LOG_SECONDS = 5;

export interface Progress {
  show: (iteration: Iteration) => void;
  close: () => void;
}

type Output = Pick<NodeJS.WriteStream, "write"> & Partial<Pick<NodeJS.WriteStream, "isTTY" | "columns">>;

/**
 * On a terminal, one line that is redrawn. Elsewhere, a plain line at each new stage,
 * at the first schedule and every few seconds.
 */
export function startProgress(output: Output): Progress {
  const isLive = output.isTTY === true && process.env.TERM !== "dumb";
  const seenPhases = new Set<string>();
  let shownAtSeconds = 0;
  return {
    show(iteration) {
      const { stage, bestCost, elapsedSeconds } = iteration;
      const phase = `${stage} ${bestCost !== undefined}`;
      if (seenPhases.has(phase) && elapsedSeconds - shownAtSeconds < (isLive ? REDRAW_SECONDS : LOG_SECONDS))
        return;
      seenPhases.add(phase);
      shownAtSeconds = elapsedSeconds;
      // A line that wraps cannot be redrawn.
      output.write(
        isLive
          ? `\r\x1b[K${lineOf(iteration).slice(0, (output.columns || 80) - 1)}`
          : `${lineOf(iteration)}\n`,
      );
    },
    close() {
      if (isLive) output.write("\r\x1b[K");
    },
  };
}

function lineOf({ stage, iteration, elapsedSeconds, lowerBound, bestCost, maxMismatch }: Iteration): string {
  const parts = [
    `${elapsedSeconds.toFixed(1).padStart(6)} s`,
    `${stage.toLowerCase()} ${iteration}`.padEnd(13),
  ];
  if (lowerBound !== undefined) parts.push(`bound ${grouped(lowerBound)}`);
  if (bestCost !== undefined) parts.push(`cost ${grouped(bestCost)}`);
  if (maxMismatch) parts.push(`mismatch ${grouped(maxMismatch, 2)}`);
  return parts.join("  ").trimEnd();
}
