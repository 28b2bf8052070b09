import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { everyFieldCase, thermalCase, tinyCase } from "../support/cases.ts";
import { cascata, scratchFolder } from "../support/command.ts";
import { edited } from "../support/problems.ts";
import { cascade, thermalSchedule } from "../support/schedules.ts";

describe("cascata", () => {
  it("gives each command a help with an example and exit codes", async () => {
    const folder = scratchFolder();
    const { stdout } = await cascata(folder, "--help");
    const names = stdout
      .split("Commands:")[1]
      .split("\n\n")[0]
      .match(/(?<=^ {2})(?!help)\w+/gm)!;
    expect(names).toEqual(expect.arrayContaining(["solve", "check", "convert", "serve", "worker"]));
    for (const name of names)
      expect(await cascata(folder, `${name} --help`)).toMatchObject({
        code: 0,
        stdout: expect.stringMatching(new RegExp(`Examples?:\n.*cascata ${name}[^]*Exit codes:\n  0 `)),
      });
  });

  it.each([
    ["chek case.json", "Did you mean check?"],
    ["check absent.json", "Cannot read absent.json: no such file or directory."],
  ])("ends %s with code 2 and no stack", async (args, words) => {
    const { code, stderr } = await cascata(scratchFolder(), args);
    expect([code, stderr]).toEqual([2, expect.stringContaining(words)]);
    expect(stderr).not.toMatch(/^\s+at /m);
  });
});

describe("cascata check", () => {
  it("lists every problem of a case with its place and item", async () => {
    const faulty = edited(thermalCase(), {
      "thermalUnits[0].minMw": 500,
      "thermalUnits[1].subsystem": "Suoth",
    });
    const { code, stderr } = await cascata(scratchFolder({ "case.json": faulty }), "check case.json");
    expect(code).toBe(2);
    expect(stderr.split("\n")).toEqual([
      "error: case.json has 2 problems:",
      '  thermalUnits[1].subsystem (Gas): No subsystem is named "Suoth". Did you mean "South"?',
      "  thermalUnits[0].minMw (Coal): minMw (500) is above maxMw (100).",
      "",
    ]);
  });

  it("shows warnings, and the rules that a schedule breaks", async () => {
    const files = {
      "case.json": edited(thermalCase(), { "thermalUnits[1].startupLimitMw": 5 }),
      "schedule.json": thermalSchedule(),
    };
    expect(await cascata(scratchFolder(files), "check case.json schedule.json")).toEqual({
      code: 3,
      stdout: expect.stringContaining(
        "1 violation:\n  Gas, period 2: output in the first ON period is 30 MW, above 5 MW.",
      ),
      stderr: expect.stringContaining("warning: thermalUnits[1].startupLimitMw (Gas)"),
    });
  });
});

describe("cascata convert", () => {
  it("goes to a workbook and back with nothing lost", async () => {
    const folder = scratchFolder({ "case.json": everyFieldCase() });
    await cascata(folder, "convert case.json case.xlsx");
    expect(JSON.parse((await cascata(folder, "convert case.xlsx -")).stdout)).toEqual(everyFieldCase());
  });

  it("asks for the side that times mark, and takes it as a flag", async () => {
    const folder = scratchFolder({
      "case.json": tinyCase(),
      "load.csv": "time,South\n01:00,1\n02:00,2\n03:00,3\n04:00,4",
    });
    const command = "convert case.json - --demand load.csv";
    expect(await cascata(folder, command)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("--time-labels end"),
    });
    const { stdout } = await cascata(folder, `${command} --time-labels end`);
    expect(JSON.parse(stdout).subsystems[0].demandMw).toEqual([1, 2, 3, 4]);
  });

  it("leaves the output as it was when an input is refused, and names the flag that helps", async () => {
    const folder = scratchFolder({
      "case.json": thermalCase(),
      "load.csv": "South\n1.234\n2\n3",
      "out.json": "earlier",
    });
    expect(await cascata(folder, "convert case.json out.json --demand load.csv")).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/cell A2[^]*--decimal-separator/),
    });
    expect(readFileSync(join(folder, "out.json"), "utf8")).toBe("earlier");
  });
});

describe("cascata export", () => {
  it("writes DESSEM's tables into a folder", async () => {
    const { source, schedule } = cascade();
    const folder = scratchFolder({ "case.json": source, "schedule.json": schedule });
    await cascata(folder, "export case.json schedule.json results/");
    expect(readdirSync(join(folder, "results")).sort()).toEqual([
      "pdo_cmosist.dat",
      "pdo_oper_term.dat",
      "pdo_sist.dat",
    ]);
  });

  it("refuses the schedule of another case", async () => {
    const folder = scratchFolder({ "case.json": thermalCase(), "schedule.json": cascade().schedule });
    expect(await cascata(folder, "export case.json schedule.json out.csv")).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("not a schedule of this case"),
    });
    expect(readdirSync(folder)).not.toContain("out.csv");
  });
});
