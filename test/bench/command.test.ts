import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { runBaseline } from "../../bench/solver/run-baseline.ts";
import { referenceCasePath, thermalCase } from "../support/cases.ts";
import { ROOT, scratchFolder, start, TSX } from "../support/command.ts";

function bench(...args: string[]) {
  return start(process.execPath, [TSX, "bench/solver.ts", "--from-source", ...args], ROOT).done;
}

describe("the solver's benchmark", () => {
  it("reads cost, times and memory from real processes into its tables", async () => {
    const folder = scratchFolder({ "two-units.json": thermalCase() });
    const { code, stdout } = await bench(folder, "--cases=two-units");
    const time = String.raw`[\d.]+ s`;
    const result = String.raw`${time} \| ${time} \| \d+ MB \| 6,900 \| [\d,]+ \| [\d.]+ % \| [a-z ]+ \| yes \|`;
    for (const row of [
      String.raw`0.1 % \| ${result}`,
      String.raw`${time} \| ${time} \| ${time} \| ${time} \|`,
      String.raw`augmented Lagrangian \| ${result}`,
      String.raw`${time}, \d+ MB \| ${time}, \d+ MB \| [\d.]+× \| yes`,
      String.raw`warm \| \d+ \| ${time}`,
      String.raw`\d+ × \d+ \| gap reached \| ${time} \| ${time} \| \d+ MB \| 6,900 \|`,
      String.raw`${time} / ${time} \([\d.]+×\)`,
    ])
      expect(stdout).toMatch(new RegExp(String.raw`^\| two-units \| ${row}`, "m"));
    expect(code).toBe(0);
  });

  it("names a file that is not a case", async () => {
    const { code, stderr } = await bench(scratchFolder({ "notes.json": {} }), "--cases=notes");
    expect(stderr).toContain("notes.json is not a case");
    expect(code).toBe(1);
  });

  it("records a baseline that overruns as timed out, and one that crashes as aborted", async () => {
    const limits = { timeLimitSeconds: 100, absoluteGap: 0 };
    expect((await runBaseline(referenceCasePath, limits, 0.2)).outcome).toBe("timed out, and was killed");
    expect((await runBaseline(join(scratchFolder(), "absent.json"), limits)).outcome).toMatch(
      /^aborted .*ENOENT/,
    );
  });
});
