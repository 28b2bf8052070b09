import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { DECK_LIMITS } from "../../src/formats/dessem/source/deck-files.ts";
import { readCaseFile, readCaseFolder } from "../../src/formats/read-case.ts";
import { CaseError } from "../../src/model/validation/index.ts";
import { scratchFolder } from "../support/command.ts";
import {
  CUT_PLANTS,
  CUT_PRICES,
  cutBytes,
  cutValues,
  exampleBinaries,
  mapBytes,
} from "../support/deck-binaries.ts";
import { EXAMPLE_DECK, exampleDeckFiles, exampleDeckZip, lineOf, readExampleDeck } from "../support/deck.ts";
import { problemsOf } from "../support/problems.ts";

const reference = await readCaseFolder(EXAMPLE_DECK);
const faultsOf = (edits) => problemsOf(() => readExampleDeck(edits));

function rewritten(rename: (name: string) => string, recode = (text: string) => Buffer.from(text)) {
  const files = Object.entries(exampleDeckFiles());
  return Object.fromEntries(
    files.map(([name, bytes]) => [
      rename(name),
      name in exampleBinaries() ? bytes : recode(Buffer.from(bytes).toString()),
    ]),
  );
}

describe("a deck's files", () => {
  it("ships the binary files that its source gives", () => {
    const files = exampleDeckFiles();
    for (const [name, bytes] of Object.entries(exampleBinaries()))
      expect(bytes.equals(files[name]), name).toBe(true);
  });

  const same = (name: string) => name;
  it.each([
    ["a plain zip", rewritten(same)],
    [
      "an inner folder and macOS's leftovers",
      { ...rewritten((name) => `DS/${name}`), "__MACOSX/DS/._dessem.arq": new Uint8Array(4) },
    ],
    ["upper-case names", rewritten((name) => name.toUpperCase())],
    [
      "CRLF and a closing Ctrl-Z",
      rewritten(same, (text) => Buffer.from(`${text.replaceAll("\n", "\r\n")}\x1a`)),
    ],
    ["a byte-order mark", rewritten(same, (text) => Buffer.from(`\ufeff${text}`))],
    ["UTF-16", rewritten(same, (text) => Buffer.from(`\ufeff${text}`, "utf16le"))],
  ])("reads alike with %s", async (_, files) => {
    expect(await readCaseFile(zipSync(files, { level: 0 }))).toEqual(reference);
  });

  it.each(["latin1", "utf8"] as const)("keeps the columns after an accent in %s", async (encoding) => {
    const files = rewritten(same, (text) => Buffer.from(text.replaceAll("CARVAO", "CARVÃO"), encoding));
    const { thermalUnits } = (await readCaseFile(zipSync(files, { level: 0 }))).case;
    expect(thermalUnits![1]).toEqual({ ...reference.case.thermalUnits![1], name: "CARVÃO [2.1]" });
  });

  it("finds the deck in a folder just inside the one given", async () => {
    const folder = scratchFolder();
    mkdirSync(join(folder, "inner"));
    for (const [name, bytes] of Object.entries(exampleDeckFiles()))
      writeFileSync(join(folder, "inner", name), bytes);
    expect(await readCaseFolder(folder)).toEqual(reference);
  });

  it("names every missing file at once", async () => {
    expect(
      await faultsOf({ "cortdeco.rv0": null, "renovaveis.dat": null, "polinjus.csv": null }),
    ).toMatchObject([
      { code: "MISSING_FILE", place: "cortdeco.rv0", message: expect.stringContaining("the future cost") },
      { code: "MISSING_FILE", place: "renovaveis.dat" },
      { code: "MISSING_FILE", place: "polinjus.csv", message: expect.stringContaining("indice.csv") },
    ]);
  });

  it.each(["dessem.arq", "desselet.dat", "base.pwf"])("says that %s is missing", async (name) => {
    const faults = await problemsOf(() => readCaseFile(exampleDeckZip({ [name]: null })));
    expect(faults).toMatchObject([{ code: "MISSING_FILE", place: name }]);
  });

  it("lets no name in the index reach outside the deck", async () => {
    const folder = scratchFolder();
    mkdirSync(join(folder, "deck"));
    const files = exampleDeckFiles({ "dessem.arq": (text) => text.replace("operuh.dat", "../operuh.dat") });
    for (const [name, bytes] of Object.entries(files))
      writeFileSync(join(folder, name === "operuh.dat" ? "" : "deck", name), bytes);
    expect(await problemsOf(() => readCaseFolder(join(folder, "deck")))).toMatchObject([
      { code: "MISSING_FILE", place: "../operuh.dat" },
    ]);
  });

  function withDeclaredSize(bytes: number): Uint8Array {
    const zip = Buffer.from(zipSync({ "dessem.arq": new Uint8Array(5000) }));
    zip.writeUInt32LE(bytes, zip.lastIndexOf("PK\x01\x02", undefined, "latin1") + 24);
    return zip;
  }
  it.each([
    ["a name that leads out", () => exampleDeckZip({ "../outside.dat": "x" }), "invalid relative path"],
    ["a file too large", () => withDeclaredSize(DECK_LIMITS.fileBytes + 1), "limit of 64 MiB"],
    ["a file larger than it says", () => withDeclaredSize(10), "too many bytes"],
    ["its end cut off", () => exampleDeckZip().subarray(0, 9000), "cannot be unpacked"],
    [
      "two decks",
      () => zipSync({ ...rewritten((name) => `a/${name}`), ...rewritten((name) => `b/${name}`) }),
      "2 decks",
    ],
    ["a name twice", () => exampleDeckZip({ "OPERUH.DAT": "&" }), "Two files have this name"],
    ["only zips", () => zipSync({ "DS_ONS_1.zip": exampleDeckZip() }), "only other zips"],
  ])("refuses a zip with %s", async (_, zip, words) => {
    expect(await problemsOf(() => readCaseFile(zip()))).toMatchObject([
      { message: expect.stringContaining(words) },
    ]);
  });
});

describe("a deck's lines", () => {
  it.each([
    ["entdados.dat", /^(DP {3}1 .{17}).*/m, "$1", "columns 25-34", "load: the line ends before it"],
    ["entdados.dat", /^(DP {3}1 .*)2660/m, "$12,66", "columns 25-34", '"2,66" is not a number'],
    ["entdados.dat", /^(DP {3}1 {2})30/m, "$132", "columns 9-23", "not a day of the month"],
    ["entdados.dat", /^(DP {3}1 {2})30/m, "$1 30", "columns 9-23", "out of line"],
    ["entdados.dat", /^DP {3}1/m, "DP\t  1", "columns 5-6", "a tab"],
    ["entdados.dat", /^DP {3}1/m, "DP   7", "columns 5-6", "No SIST record gives subsystem 7"],
    ["entdados.dat", /^TM {2}30 {4}1/m, "TM  30    2", "columns 5-6", "does not begin where"],
    ["entdados.dat", /^UH {4}2/m, "UH    5", "columns 5-7", "hidr.dat has no plant 5"],
    ["entdados.dat", /BORDER {7}200/, "BORDER       201", "columns 19-23", "neither a subsystem nor a bus"],
    ["entdados.dat", /^GP .*/m, "?? 12", "columns 1-2", "name of a record"],
    ["dadvaz.dat", /00 {2}30 {2}04/, "00  31  04", "columns 5-6", "Month 4 has no day 31"],
    ["operuh.dat", /00001 {2}L/, "00001  X", "column 22", "one of L, V"],
    ["operut.dat", /30\.00/, "3O.00", "columns 57-66", '"3O.00" is not a number'],
    ["renovaveis.dat", /(?<=GERACAO ; 1 .*) 390/, "-390", "columns 49-54", "0 or more"],
  ])("in %s, %s as %j names the line and %s", async (file, pattern, replacement, columns, words) => {
    const faults = await faultsOf({ [file]: (text) => text.replace(pattern, replacement) });
    expect(faults[0]).toMatchObject({
      code: "INVALID_RECORD",
      place: `${file}, line ${lineOf(file, pattern)}, ${columns}`,
      message: expect.stringContaining(words),
    });
  });

  it("lists the faults of several files together", async () => {
    const faults = await faultsOf({
      "deflant.dat": (text) => text.replace("350", "abc"),
      "respot.dat": (text) => text.replace("150", ""),
    });
    expect(faults.map(({ place }) => place)).toEqual([
      "deflant.dat, line 2, columns 45-54",
      "respot.dat, line 3, columns 26-35",
    ]);
  });

  it("counts what it skips, approximates and does not know", async () => {
    const more = "ZZ  1\nZZ  2\nAC    1  NOVO  3\nDA  300  I       F             1.0\n";
    const { case: read, warnings } = await readExampleDeck({ "entdados.dat": (text) => more + text });
    expect(read).toEqual(reference.case);
    const notes = warnings.filter(({ place }) => place === "entdados.dat");
    expect(notes.map(({ code, item, count }) => `${code} ${item} ${count}`)).toEqual([
      "UNKNOWN_RECORD ZZ 2",
      "UNKNOWN_RECORD AC NOVO 1",
      "SKIPPED AC NUMPOS 1",
      "SKIPPED GP 1",
      "SKIPPED DA 1",
      "APPROXIMATED UH 2",
      "APPROXIMATED TM 48",
    ]);
  });

  it("warns of a file with no record", async () => {
    const { warnings } = await readExampleDeck({ "operuh.dat": "& A failed export\n;;;\n" });
    expect(warnings).toContainEqual(expect.objectContaining({ code: "EMPTY_FILE", place: "operuh.dat" }));
  });

  it("warns of a number that runs past its columns", async () => {
    const { warnings } = await readExampleDeck({ "respot.dat": (text) => text.replace("150", " 150") });
    expect(warnings).toContainEqual(
      expect.objectContaining({
        code: "NUMBER_CUT",
        place: "respot.dat, line 3, columns 26-35",
        message: expect.stringContaining("as 15."),
      }),
    );
  });

  it("gives a case or a clear refusal, whatever one line suffers", async () => {
    const names = Object.keys(exampleDeckFiles()).filter((name) => !(name in exampleBinaries()));
    const harms = fc.constantFrom("", "0", "9", "-1", "99999", "X", "F", "\n", "\n&");
    const property = fc.asyncProperty(
      fc.constantFrom(...names, ...Array(8).fill("entdados.dat")),
      fc.nat(),
      harms,
      async (name, pick, harm) => {
        function edit(text: string): string {
          const words = [...text.matchAll(/(?<!^&.*|^(DP|TM).*)[^\s;]+/gm)];
          const { index, 0: word } = words[pick % words.length];
          return `${text.slice(0, index)}${harm.padStart(word.length)}${text.slice(index + word.length)}\n`;
        }
        const outcome = await readExampleDeck({ [name]: edit }).catch((error) => error);
        if (outcome instanceof Error) expect(outcome).toBeInstanceOf(CaseError);
        else expect(JSON.stringify(outcome.case)).not.toContain("null");
      },
    );
    await fc.assert(property, { seed: 11, numRuns: 60 * Number(process.env.SEED_FACTOR ?? 1) });
  });
});

describe("a deck's cuts", () => {
  const plants = Object.keys(CUT_PLANTS);
  const cutsFor = (order: string[]) => CUT_PRICES.map((price) => cutValues(price, order));
  const withMap = (map) => ({
    "dessem.arq": (text) => `${text}${"MAPFCF".padEnd(49)}mapcut.rv0\n`,
    "mapcut.rv0": map,
  });

  it("follow the order and record length of their map", async () => {
    const order = plants.toReversed();
    const { case: read } = await readExampleDeck({
      ...withMap(mapBytes({ plants: order, lastCuts: [4, 0], recordBytes: 400 })),
      "cortdeco.rv0": cutBytes([cutsFor(order)], 400),
    });
    expect(read.futureCost).toEqual(reference.case.futureCost);
  });

  it.each([1, 2])("are those of week %i where weeks take turns", async (week) => {
    const other = cutsFor(plants).map((values) => values.map((value) => 2 * value));
    const { case: read } = await readExampleDeck({
      "dadvaz.dat": (text) => text.replace("6 1 1 0", `6 ${week} 2 0`),
      "cortdeco.rv0": cutBytes(week === 1 ? [cutsFor(plants), other] : [other, cutsFor(plants)]),
    });
    expect(read.futureCost).toEqual(reference.case.futureCost);
  });

  const bare = (order: string[]) => cutsFor(order).map((values) => values.slice(0, 1 + order.length));
  it.each([
    ["a plant too few", { "cortdeco.rv0": cutBytes([cutsFor(plants.slice(1))]) }],
    ["a plant too many", { "cortdeco.rv0": cutBytes([cutsFor([...plants, "66"])]) }],
    [
      "a plant too many and no other terms",
      { "cortdeco.rv0": cutBytes([bare([...plants, "66", "66", "66"])]) },
    ],
    ["another order", { "cortdeco.rv0": cutBytes([cutsFor(plants.toReversed())]) }],
    ["half the plants", { "cortdeco.rv0": cutBytes([bare(plants.slice(0, 5))]) }],
    ["a map of other plants", withMap(mapBytes({ plants: plants.slice(1), lastCuts: [4] }))],
  ])("do not fit with %s", async (_, edits) => {
    expect(await faultsOf(edits)).toMatchObject([
      { code: "CUTS_DO_NOT_FIT", place: expect.stringMatching(/^\w+\.rv0, record \d, bytes \d+-\d+$/) },
    ]);
  });

  it.each([
    ["cortdeco.rv0", "cortdeco.rv0, record 4"],
    ["hidr.dat", "hidr.dat, record 66"],
  ])("refuses a %s that is cut short", async (name, place) => {
    expect(await faultsOf({ [name]: exampleBinaries()[name].subarray(0, -8) })).toMatchObject([
      { code: "INVALID_RECORD", place },
    ]);
  });
});
