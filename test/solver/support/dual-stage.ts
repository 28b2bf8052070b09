import { Control } from "../../../src/solver/control.ts";
import { DualStage } from "../../../src/solver/dual/stage.ts";
import { Team } from "../../../src/solver/parallel/team.ts";
import { Progress } from "../../../src/solver/progress.ts";
import { compileSystem } from "../../../src/solver/system/index.ts";

/** Runs the dual stage alone. The caller disposes of `dual`. */
export async function solvedDual(source, gap) {
  const control = new Control(600);
  const progress = new Progress(control);
  const dual = new DualStage(gap, control, progress, new Team(source, control, 1));
  const start = await dual.open(compileSystem(source), []);
  await progress.during("DUAL", () => dual.solve(start));
  return { dual, start, progress };
}
