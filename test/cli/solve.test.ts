import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { startProgress } from "../../src/cli/terminal/progress.ts";
import { parseSchedule } from "../../src/formats/index.ts";
import { verifySchedule } from "../../src/model/verifier/index.ts";
import { infeasibleCase, pglibInstance, referenceCase, thermalCase } from "../support/cases.ts";
import { cascata, scratchFolder, startCascata } from "../support/command.ts";

describe("cascata solve", () => {
  it("writes the schedule, sums it up, and sends no terminal codes down a pipe", async () => {
    const folder = scratchFolder({ "case.json": thermalCase() });
    const { code, stdout, stderr } = await cascata(
      folder,
      "solve case.json --out schedule.json --gap 0 --threads 1",
    );
    expect(code).toBe(0);
    expect(stdout).toMatch(/Cost +6,900\.00\n[^]*Stages +dual [^]*Subproblems .*thermal units/);
    expect(stderr).toMatch(/ s {2}dual 1/);
    expect(stderr).not.toContain("\x1b");
    expect(
      verifySchedule(thermalCase(), parseSchedule(readFileSync(join(folder, "schedule.json")))).feasible,
    ).toBe(true);
  });

  it("reads a pglib-uc instance from standard input, and keeps standard output for the schedule", async () => {
    const { child, done } = startCascata(
      scratchFolder(),
      "solve - --out - --quiet --recovery augmented-lagrangian --recovery-start last --recovery-tolerance 0.05 --relax-zones-in-dual",
    );
    child.stdin.end(JSON.stringify(pglibInstance()));
    const { stdout, stderr } = await done;
    expect(parseSchedule(stdout).subsystems[0].name).toBe("System");
    expect(stderr).toContain("Lower bound");
  });

  it("says what conflicts in an infeasible case, and writes nothing", async () => {
    const source = {
      ...infeasibleCase(),
      subsystems: [...infeasibleCase().subsystems, { name: "Island", demandMw: 5 }],
    };
    const folder = scratchFolder({ "case.json": source });
    const { code, stdout } = await cascata(folder, "solve case.json --out schedule.json");
    expect(code).toBe(3);
    expect(stdout.match(/South|Island/g)!.sort()).toEqual(["Island", "South"]);
    expect(existsSync(join(folder, "schedule.json"))).toBe(false);
  });

  it("tells a solve that ran out of time from an infeasible one", async () => {
    const { code, stdout } = await cascata(
      scratchFolder({ "case.json": referenceCase() }),
      "solve case.json --time-limit 0.000001",
    );
    expect([code, stdout]).toEqual([4, expect.stringContaining("time limit")]);
  });

  it("writes the best schedule so far on Ctrl-C", async () => {
    const folder = scratchFolder({ "case.json": referenceCase() });
    const { child, output, done } = startCascata(
      folder,
      "solve case.json --gap 0 --time-limit 86400 --threads 1 --out schedule.json",
    );
    child.stderr.on("data", () => / cost \d/.test(output.stderr) && !child.killed && child.kill("SIGINT"));
    expect(await done).toMatchObject({ code: 0, stdout: expect.stringContaining("cancelled") });
    expect(
      verifySchedule(referenceCase(), parseSchedule(readFileSync(join(folder, "schedule.json")))).feasible,
    ).toBe(true);
  });

  it.each([
    ["--gap 0,1", "with a decimal point"],
    ["--out nowhere/schedule.json", "Cannot write nowhere/schedule.json: no such file or directory."],
    ["--out case.json", "it is an input of this command"],
    ["--start-from case.json", '"multipliers" is required'],
  ])("refuses %s before it solves", async (flags, words) => {
    const result = await cascata(scratchFolder({ "case.json": thermalCase() }), `solve case.json ${flags}`);
    expect(result).toEqual({ code: 2, stdout: "", stderr: expect.stringContaining(words) });
  });
});

describe("progress on a terminal", () => {
  it("is one line, redrawn within the terminal's width and wiped at the end", () => {
    vi.stubEnv("TERM", "xterm");
    onTestFinished(() => void vi.unstubAllEnvs());
    const written: string[] = [];
    const { show, close } = startProgress({
      isTTY: true,
      columns: 42,
      write: (text) => written.push(text) > 0,
    });
    for (const [index, elapsedSeconds] of [0.2, 0.21, 0.5].entries())
      show({
        stage: "DUAL",
        iteration: index + 1,
        step: "SERIOUS",
        elapsedSeconds,
        lowerBound: 1234.4,
        bestCost: 2000,
        multipliers: [],
      });
    close();
    expect(written).toEqual(
      ["   0.2 s  dual 1         bound 1,234  cos", "   0.5 s  dual 3         bound 1,234  cos", ""].map(
        (line) => `\r\x1b[K${line}`,
      ),
    );
  });
});
