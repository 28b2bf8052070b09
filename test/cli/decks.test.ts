import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { writeDessemTables, writeDessemZip } from "../../src/formats/index.ts";
import { thermalCase } from "../support/cases.ts";
import { cascata, scratchFolder } from "../support/command.ts";
import { EXAMPLE_DECK, exampleDeckZip } from "../support/deck.ts";
import { thermalSchedule } from "../support/schedules.ts";

/** A table's data lines, as a script for DESSEM's files reads them. */
function rowsOf(text: string): string[][] {
  return text
    .split("\n")
    .filter((line) => /^ *\d+ *;/.test(line))
    .map((line) =>
      line
        .split(";")
        .slice(0, -1)
        .map((cell) => cell.trim()),
    );
}

describe("decks at the command line", () => {
  it("solves a deck's folder, and writes tables that balance as DESSEM's do", async () => {
    const folder = scratchFolder();
    const { code, stdout, stderr } = await cascata(
      folder,
      `solve ${EXAMPLE_DECK} --out results/ --threads 1 --day-one-corridors`,
    );
    expect([code, stdout]).toEqual([0, expect.stringContaining("deficit 0, penalties 0")]);
    expect(stderr).toContain("Skipped: 2 in entdados.dat.");
    const texts = readdirSync(join(folder, "results"))
      .sort()
      .map((name) => readFileSync(join(folder, "results", name), "utf8"));
    for (const text of texts) {
      expect(text).toMatch(/^\*.*Cascata[^]*Data do Caso: 30\/04\/2026/m);
      const shapes = text
        .split("\n")
        .filter((line) => line.includes(";"))
        .map((line) => line.replace(/[^;]/g, " "));
      expect(new Set(shapes).size).toBe(1);
    }

    const [prices, thermal, system] = texts.map(rowsOf);
    expect(system.slice(0, 5).map((row) => row.slice(0, 3).join())).toEqual(
      ["SE", "S", "NE", "N", "FC"].map((name) => `1,LEVE,${name}`),
    );
    expect([system.length, thermal.length]).toEqual([52 * 5, 52 * 8]);
    expect(prices.map((row) => row.slice(0, 4))).toEqual(system.map((row) => row.slice(0, 4)));
    const total = (rows: string[][], period: number, column: number) =>
      rows.filter((row) => Number(row[0]) === period).reduce((sum, row) => sum + Number(row[column]), 0);
    for (let period = 1; period <= 52; period++) {
      expect(total(system, period, 15), "what the subsystems send each other").toBeCloseTo(0, 1);
      expect(total(thermal, period, 6)).toBeCloseTo(total(system, period, 10), 1);
    }
    // SE's load is without Paraguay's 200 MW, which its balance counts, and its least thermal output is 400 + 80 MW.
    const [, , , , load, , , , renewable, hydro, heat, pumps, bought, sold, , balance, , least, most] =
      system[0].map(Number);
    expect([load, least, most]).toEqual([2660, 480, 400 + 360]);
    expect(balance).toBeCloseTo(renewable + hydro + heat - pumps + bought - sold - load - 200, 1);
    // With Friday's corridor on Thursday, NE's wind is held in and worth nothing.
    expect(system[2].slice(2, 4).concat(system[2][15])).toEqual(["NE", "0.00", "300.00"]);
    expect(thermal[0].slice(0, 8)).toEqual(["1", "001", "001", "ATOMO", "SE", "-", "400.00", "30.00"]);
  });

  it("checks a zip, with each note and its count, or with its faults", async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, "good.zip"), exampleDeckZip({ "respot.dat": (text) => `${text}XY 1\n` }));
    writeFileSync(join(folder, "bad.zip"), exampleDeckZip({ "cortdeco.rv0": null, "renovaveis.dat": null }));
    const good = await cascata(folder, "check good.zip --moving-head");
    expect([good.code, good.stdout]).toEqual([0, expect.stringContaining("valid, with 1 warning.")]);
    expect(good.stderr).toMatch(
      /Approximated:\n[^]*entdados.dat, TM × 48: [^]*warning: respot.dat \(XY\): Not known/,
    );
    expect(good.stderr).not.toContain("forebay");
    const bad = await cascata(folder, "check bad.zip");
    expect([bad.code, bad.stderr]).toEqual([
      2,
      expect.stringMatching(/2 problems:\n {2}cortdeco.rv0: .*\n {2}renovaveis.dat: /),
    ]);
  });
});

describe("DESSEM's tables for a case that came from no deck", () => {
  it("numbers its units, and lets no name shift the columns or run as a formula", () => {
    const [source, schedule] = [thermalCase(), thermalSchedule()];
    source.thermalUnits![0].name = schedule.thermalUnits[0].name = "=A;B\n";
    const tables = writeDessemTables(source, schedule);
    const [first, second] = rowsOf(tables["pdo_oper_term.dat"]);
    expect(first.slice(0, 4).concat(first[6])).toEqual([
      "1",
      "001",
      "001",
      "'=A,B\\u000a",
      schedule.thermalUnits[0].mw[0].toFixed(2),
    ]);
    expect(second[1]).toBe("002");
    expect(rowsOf(tables["pdo_sist.dat"])[0][1]).toBe("-");
    const unpacked = Object.entries(unzipSync(writeDessemZip(source, schedule)));
    expect(Object.fromEntries(unpacked.map(([name, bytes]) => [name, strFromU8(bytes)]))).toEqual(tables);
  });
});
