import { describe, expect, it } from "vitest";
import { cutValue, forebayM, plantHeadM, tailraceM, unitMw } from "../../src/model/physics.ts";
import { at } from "../../src/model/series.ts";
import { CUT_PLANTS } from "../support/deck-binaries.ts";
import { readExampleDeck } from "../support/deck.ts";

// Every figure here is worked out from the lines of examples/deck.

const { case: deck } = await readExampleDeck();
const named = (list, name: string) => list.find((item) => item.name.startsWith(name));
/** A series, as [value, periods] pairs. */
const runs = (...pairs: number[][]) => pairs.flatMap(([value, length]) => Array(length).fill(value));
const withLines = (file: string, ...lines: string[]) =>
  readExampleDeck({ [file]: (text) => text + lines.join("\n") });
const withChange = (file: string, from, to: string) =>
  readExampleDeck({ [file]: (text) => text.replace(from, to) });

describe("periods and loads", () => {
  it("has a period for each TM record, across the end of the month", () => {
    expect(deck.horizon).toMatchObject({
      periods: 52,
      periodMinutes: 30,
      durationsMinutes: [...runs([30, 48]), 420, 660, 240, 120],
      start: "2026-04-30T00:00:00-03:00",
    });
    expect(deck.horizon.labels!.slice(-4)).toEqual(["LEVE", "MEDIA", "PESADA", "MEDIA"]);
    expect(deck.subsystems.map(({ name }) => name)).toEqual(["SE", "S", "NE", "N", "FC", "IV", "ITAIPU"]);
  });

  it("lets a later load overwrite an earlier one, and takes its mean over a block", async () => {
    const { case: read } = await withLines("entdados.dat", "DP   1   1  0 0  1  3 1       3480");
    expect((read.subsystems[0].demandMw as number[]).slice(47, 50)).toEqual([2940, (3480 + 2480) / 2, 3370]);
  });

  it("splits Itaipu into its halves, and sells Paraguay its load", () => {
    expect(named(deck.reservoirs, "DUAS").plant.subsystem).toBe("ITAIPU");
    expect(deck.interchanges!.slice(-2)).toEqual([
      { from: "ITAIPU", to: "SE", maxMw: 900 },
      { from: "ITAIPU", to: "IV", maxMw: 900 },
    ]);
    expect(named(deck.contracts, "ANDE")).toMatchObject({
      subsystem: "SE",
      maxMw: runs([-200, 36], [-260, 12], [-220, 4]),
    });
    expect(named(deck.limits, "ITAIPU>SE")).toMatchObject({
      min: runs([200, 36], [260, 12], [220, 4]),
      max: runs([900, 48], [600 + 200, 4]),
    });
  });
});

describe("water", () => {
  it("gives DESSEM's output: productivity × flow × net head", () => {
    function outputMw(name: string, flowM3s: number, spillM3s: number): number {
      const { plant, initialVolumeHm3 } = named(deck.reservoirs, name);
      return unitMw(
        plant.unitGroups[0],
        flowM3s,
        plantHeadM(plant, flowM3s, spillM3s, forebayM(plant, initialVolumeHm3)),
      );
    }
    expect(outputMw("SERRA", 200, 300)).toBeCloseTo(
      0.009 * 200 * (680 + 0.005 * 3000 - (590 + 0.002 * 500) - 1),
      6,
    );
    // Its loss is 2 % of the head.
    expect(outputMw("MATA", 300, 0)).toBeCloseTo(0.009 * 300 * 0.98 * (60 + 0.002 * 6200 - 10.3), 6);
  });

  it("applies the overrides before the initial volume", () => {
    expect(named(deck.reservoirs, "DUAS")).toMatchObject({ minVolumeHm3: 9600, initialVolumeHm3: 9800 });
    expect(named(deck.reservoirs, "MATA").plant.unitGroups[0].count).toBe(5);
    expect(forebayM(named(deck.reservoirs, "VALE").plant, 800)).toBe(596);
  });

  it("holds a lake's level unless asked to move it", async () => {
    expect(named(deck.reservoirs, "SERRA").plant.forebayM).toBe(695);
    const { reservoirs } = (await readExampleDeck({}, { movingHead: true })).case;
    expect(forebayM(named(reservoirs, "SERRA").plant, 2000)).toBe(690);
  });

  it("lowers the largest flow under the rated head", () => {
    const { maxFlowM3s } = named(deck.reservoirs, "LAGO GRANDE").plant.unitGroups[0];
    expect(maxFlowM3s).toBeCloseTo(240 * Math.sqrt((388 - 330 - 0.001 * 6 * maxFlowM3s - 1) / 64), 2);
  });

  it("interpolates tailrace families, and adds another river's flow", () => {
    // The lake below stands halfway between the two families' levels.
    expect(tailraceM(named(deck.reservoirs, "ILHA NORTE").plant, 1000)).toBeCloseTo(
      (250.4 + 251.2) / 2 + 1,
      9,
    );
    const { plant } = named(deck.reservoirs, "DUAS");
    expect(tailraceM(plant, 1000)).toBeCloseTo(100 + 0.002 * (1000 + 0.5 * 180) + 1, 9);
    expect(tailraceM(plant, 1950)).toBeCloseTo(102 + 0.001 * (1950 + 0.5 * 180) + 1, 9);
  });

  it("holds a tailrace level where its polynomial would fall", async () => {
    const { case: read, warnings } = await withChange(
      "polinjus.csv",
      "102.0;.1E-02;0",
      "98.0;.4E-02;-.5E-06",
    );
    const { plant } = named(read.reservoirs, "DUAS");
    expect(tailraceM(plant, 7000)).toBeCloseTo(106 + 1, 2);
    expect(warnings.map(({ code }) => code)).not.toContain("TAILRACE_FALLS");
  });

  it("takes withdrawals and each month's evaporation from the inflow", () => {
    const { inflowM3s } = named(deck.reservoirs, "LAGO GRANDE");
    expect(inflowM3s[0]).toBeCloseTo(900 - 30 - 72e6 / (30 * 86_400), 3);
    expect(inflowM3s[51]).toBeCloseTo(880 - 30 - 93e6 / (31 * 86_400), 3);
  });

  it("cuts a withdrawal to the water that there is", async () => {
    const { case: read, warnings } = await withLines("entdados.dat", "DA    2  I      30  1 0      500.0");
    expect(named(read.reservoirs, "PEDRA").inflowM3s.slice(0, 3)).toEqual([-350 - 15, -350 - 15, 37.5]);
    expect(warnings).toContainEqual(expect.objectContaining({ code: "APPROXIMATED", item: "DA", count: 1 }));
  });

  it("turns a total inflow into an incremental one", async () => {
    const { case: read } = await withChange("dadvaz.dat", /(PEDRA BRANCA {3})1(.*) 40/g, "$12$2400");
    expect(named(read.reservoirs, "PEDRA").inflowM3s).toEqual(
      runs([400 - 300 - 2.5, 48], [400 - 320 - 2.5, 4]),
    );
  });

  it("delays water, past plants that are not in the study", () => {
    expect(named(deck.reservoirs, "SERRA").downstream).toEqual({
      reservoir: "PEDRA BRANCA [2]",
      travelHours: 2,
      pastOutflowM3s: [350, 350, 400, 400],
    });
    expect(named(deck.reservoirs, "PEDRA").downstream.reservoir).toBe("DUAS MARGENS [66]");
  });

  it("reads a past outflow 15 days back as past", async () => {
    const { case: read } = await readExampleDeck({
      "entdados.dat": (text) => text.replace(" 66 H      6", " 66 H    384"),
      "deflant.dat": (text) => `DEFANT     2   66  H    14  0 0  F                 111\n${text}`,
    });
    expect(named(read.reservoirs, "PEDRA").downstream.pastOutflowM3s).toEqual(runs([111, 720], [390, 48]));
  });

  it("adds nothing from upstream to a regularised inflow", () => {
    expect(named(deck.reservoirs, "NASCENTE").downstream).toEqual({ reservoir: "NASCENTE [20] river below" });
    expect(named(deck.reservoirs, "NASCENTE [20] river").maxSpillM3s).toBe(0);
  });

  it("counts an outage only in periods that it covers entirely, and to the MW", () => {
    expect(named(deck.reservoirs, "SERRA").plant.unitGroups[0].availableCount).toEqual(
      runs([4, 16], [3, 33], [4, 3]),
    );
    expect(named(deck.limits, "PEDRA BRANCA [2] output")).toMatchObject({ max: 120, lastPeriod: 12 });
    expect(named(deck.limits, "PEDRA BRANCA [2] output").penalty).toBeUndefined();
  });

  it("has the pump, the canal at its initial levels, and the diversion", () => {
    expect(deck.channels).toMatchObject([
      { from: "LAGOA FUNDA [11]", to: "VALE FRIO [10]", maxM3s: 40, pump: { subsystem: "S", mwPerM3s: 0.4 } },
      // 30 cm apart at 302.5 m is the middle of the table's first square.
      { from: "ILHA NORTE [34]", to: "ILHA SUL [43]", maxM3s: (40 + 60 + 90 + 130) / 4 },
      { from: "LAGOA FUNDA [11]", to: "PEDRA BRANCA [2]", maxM3s: 15 },
    ]);
  });

  it("discounts the cuts, and moves them to absolute volumes", () => {
    const cut = deck.futureCost![1];
    const discount = 1.1 ** (48 / 8760);
    const atStart = cutValue(cut, (name) => named(deck.reservoirs, name).initialVolumeHm3);
    expect(atStart / ((1e9 - 240 * 100 * 720) / discount)).toBeCloseTo(1, 8);
    expect(cut.waterValues["SERRA ALTA [1]"]).toBeCloseTo((250 * CUT_PLANTS[1][0]) / discount, 3);
    expect(cut.waterValues["NASCENTE [20] river below"]).toBeCloseTo((250 * 130) / discount, 3);
  });
});

describe("thermal plants", () => {
  it("fills in trajectories, and takes them out of the time on", () => {
    expect(named(deck.thermalUnits, "CARVAO")).toEqual({
      ...{
        name: "CARVAO [2.1]",
        subsystem: "S",
        minMw: 120,
        maxMw: 300,
        availableMw: runs([300, 48], [250, 4]),
      },
      ...{ cost: { polynomial: [0, 210] }, costFactor: runs([1, 48], [1.1, 4]) },
      ...{ minUpHours: 12 - 1.5 - 0.5, minDownHours: 6, rampUpMwPerHour: 120, rampDownMwPerHour: 120 },
      ...{
        startupTrajectoryMw: [30, 60, 90],
        shutdownTrajectoryMw: [60],
        initial: { on: false, hours: 48, mw: 0 },
      },
    });
  });

  it.each([
    ["1           60      1  0  1", { on: false, trajectory: { state: "STARTING", periodsDone: 2 } }],
    ["1           60     40  0  2", { on: false, trajectory: { state: "STOPPING", periodsDone: 1 } }],
    ["1          350      5  1  0", { on: true, hours: 5.5 - 1.5, mw: 300 }],
  ])("reads the initial state %j", async (state, initial) => {
    const { case: read } = await withChange("operut.dat", /(?<=CARVAO {9}1 {4})0.*/, state);
    expect(named(read.thermalUnits, "CARVAO").initial).toMatchObject(initial);
  });

  it("lets the configurations of a plant that stays on pass straight to one another", async () => {
    const unit = named(deck.thermalUnits, "CICLO [3.3]");
    expect(unit).toMatchObject({ configurationOf: "CICLO [3]", startupLimitMw: 360, shutdownLimitMw: 360 });
    expect(unit.startupTrajectoryMw).toBeUndefined();
    expect(named(deck.limits, "CICLO [3]")).toMatchObject({ min: 80, terms: { length: 3 } });
    const { case: free } = await withChange("entdados.dat", /80(?=\.0 +360)/, " 0");
    expect(named(free.thermalUnits, "CICLO [3.3]").startupTrajectoryMw).toEqual([100]);
  });

  it("takes out the configurations that need a machine, unless others will do", async () => {
    const lastAvailable = (read) =>
      [1, 2, 3].map((unit) => at(named(read.thermalUnits, `CICLO [3.${unit}]`).available, 51, 1));
    expect(lastAvailable(deck)).toEqual([1, 0, 0]);
    expect(lastAvailable((await withLines("termdat.dat", "CADMIN    3   3   2")).case)).toEqual([1, 0, 1]);
  });

  it("starts with one configuration on where the deck has two", async () => {
    const { case: read } = await withChange("operut.dat", /(?<=CICLO {10}3 {4})0 {12}0/, "1          250");
    const states = [1, 2, 3].map((unit) => named(read.thermalUnits, `CICLO [3.${unit}]`).initial.on);
    expect(states).toEqual([false, false, true]);
  });

  it("trips a running unit that is out before its time on has passed", async () => {
    const { case: read } = await withLines("entdados.dat", "MT    4   1  30  1 0 30  2 0 0");
    expect(named(read.thermalUnits, "NAVIO").forcedOutage).toEqual(runs([0, 2], [1, 2], [0, 48]));
  });

  it("fixes LNG output", () => {
    expect(named(deck.thermalUnits, "NAVIO").availableMw).toBe(100);
    expect(named(deck.limits, "NAVIO [4]").min).toBe(100);
  });
});

describe("renewables and contracts", () => {
  it("sums the plants that nothing tells apart", async () => {
    expect(deck.renewables!.map(({ name, maxMw, minMw }) => [name, at(maxMw, 20), at(minMw, 20)])).toEqual([
      ["SE curtailable", 1450, 0],
      ["SE must-take", 480, 480],
      ["NE curtailable", 300 + 100, 0],
      ["NE curtailable (RE 20)", 400, 0],
    ]);
    const many = Array.from({ length: 3000 }, (_, index) => 100 + index).map(
      (code) =>
        `EOLICA;${code};x;9999;1.0;1;\nEOLICASUBM;${code}; S ;\nEOLICA-GERACAO;${code};30;0;0;1;3;1;0.5;`,
    );
    const { case: read } = await withLines("renovaveis.dat", ...many);
    expect(read.renewables!.slice(4)).toEqual([
      { name: "S curtailable", subsystem: "S", maxMw: runs([1500, 48], [750, 1], [0, 3]) },
    ]);
  });

  it("places contracts by their buses, and ties the ends of a link", () => {
    expect(deck.contracts!.slice(0, 3)).toEqual([
      { name: "LINK-OUT [101]", subsystem: "N", minMw: -400, maxMw: -50 },
      { name: "LINK-IN [111]", subsystem: "SE", minMw: 50, maxMw: 400 },
      { name: "BORDER [120]", subsystem: "S", minMw: 0, maxMw: 100, price: 310 },
    ]);
    expect(named(deck.limits, "LINK-OUT")).toMatchObject({
      min: 0,
      max: 0,
      terms: [{ coefficient: -1 }, { coefficient: -1 }],
    });
  });

  it("places contracts by subsystem in a deck with no network", async () => {
    const places = { 400: 4, 100: 1, 200: 2 };
    const { case: read } = await readExampleDeck({
      "entdados.dat": (text) =>
        text.replace(/(?<=^TM.{27})1/gm, "0").replace(/(?<=^C[IE].{18})\d{3}/gm, (bus) => `  ${places[bus]}`),
      "base.pwf": null,
    });
    expect(read.contracts).toEqual(deck.contracts);
  });

  it("drops a link within one subsystem, unless a constraint or a price makes it matter", async () => {
    const within = (text: string) => text.replace("LINK-OUT     400", "LINK-OUT     100");
    const names = async (edit) =>
      (await readExampleDeck({ "entdados.dat": edit })).case.contracts!.map(({ name }) => name);
    expect(await names((text) => within(text).replace(/^FE {2}904.*/m, ""))).toEqual([
      "BORDER [120]",
      "ANDE",
    ]);
    expect(await names(within)).toEqual(["LINK-OUT [101]", "LINK-IN [111]", "BORDER [120]", "ANDE"]);
  });
});

describe("limits", () => {
  it("merges those on one quantity, and prices water by what it generates downstream", () => {
    const limit = named(deck.limits, "SERRA ALTA [1] outflow (OPERUH 1, 2)");
    expect(limit).toMatchObject({ min: 100, max: 800 });
    const headsM = [695 - 591, 585 - 541, 219.5 - 101.18];
    expect(limit.penalty / (0.8 * 5000 * 0.009 * headsM.reduce((a, b) => a + b))).toBeCloseTo(1, 2);
  });

  it.each([
    ["DUAS MARGENS [66] volume", { min: (219.2 - 199.9) / 0.002 }],
    ["NASCENTE [20] volume", { min: 500 + 0.2 * 2000 }],
    ["VALE FRIO [10] volume", { max: 200 + 0.8 * 1000, firstPeriod: 48, lastPeriod: 48 }],
    ["MATA VERDE [30] outflow change", { on: "CHANGE", min: -250, max: 250, initial: 900 }],
    ["LAGO GRANDE [21] outflow mean (OPERUH 4, day 1)", { on: "TOTAL", min: 700 * 24, firstPeriod: 49 }],
    ["PEDRA BRANCA [2] spill", { min: 10, firstPeriod: 13, lastPeriod: 36 }],
    ["Output that leaves the reserve", { max: runs([1550 - 150, 16], [1350 - 150, 33], [1550 - 150, 3]) }],
    [
      "NAVIO [4.1] + NE curtailable (RE 20) (RE 20)",
      { max: 700, terms: [{ name: "NAVIO [4.1]" }, { name: "NE curtailable (RE 20)" }] },
    ],
    // Only in the block of 18:00 does the system's load pass 6,000 MW. The link's end in N is a sale.
    [
      "FC>SE - SE>FC and 1 more (LPP 1.1)",
      {
        firstPeriod: 49,
        max: runs([700, 50], [800, 1], [700, 1]),
        terms: [{}, { coefficient: -1 }, { coefficient: -0.5 }],
      },
    ],
  ])("has %s", (name, fields) => {
    const limit = named(deck.limits, name);
    expect(limit).toMatchObject({
      ...fields,
      ...(typeof fields.min === "number" && { min: expect.closeTo(fields.min, 5) }),
    });
    expect(limit.penalty).toBeGreaterThan(0);
  });

  it("forbids spill from a lake that its river cannot raise to the crest", async () => {
    // SERRA ALTA starts at 3,000 hm³, and its river brings 55 hm³ in the two days.
    const spillLimit = async (crest: string) =>
      named(
        (await withLines("entdados.dat", `AC    1  VSVERT        ${crest}`)).case.limits,
        "SERRA ALTA [1] spill",
      );
    expect(await spillLimit("3060.0")).toMatchObject({ max: 0 });
    expect(await spillLimit("3050.0")).toBeUndefined();
    const { case: told } = await readExampleDeck({
      "entdados.dat": (text) => `${text}AC    1  VSVERT        3060.0`,
      "operuh.dat": (text) => text.replace(/(?<=SERRA ALTA {6})6/, "4"),
    });
    expect(named(told.limits, "SERRA ALTA [1] spill").name).not.toContain("crest");
    // 50.5 % is 3,020 hm³: a ceiling that the river can pass.
    const { case: capped } = await withLines(
      "entdados.dat",
      "AC    1  VSVERT        3060.0",
      "VE    1  I       F            50.5",
    );
    expect(named(capped.limits, "SERRA ALTA [1] spill")).toBeUndefined();
  });

  it("drops a limit that cannot bind, and keeps both of two that cross", async () => {
    const { case: loose } = await withChange("entdados.dat", /(?<=^LU {3}20.*)700/m, "750");
    expect(named(loose.limits, "NAVIO [4.1] + NE curtailable (RE 20) (RE 20)")).toBeUndefined();
    const { case: crossed } = await withChange("operuh.dat", "800", " 90");
    const limits = crossed.limits!.filter(({ name }) => name.startsWith("SERRA"));
    expect(limits.map(({ min, max }) => [min, max])).toEqual([
      [100, undefined],
      [undefined, 90],
    ]);
  });

  it("keeps of a constraint on unlisted renewables the side that still follows", async () => {
    const { case: read } = await withLines(
      "entdados.dat",
      "FR   10    I       F        77             1",
      "LU   10  I       F              60       500",
    );
    const limit = named(read.limits, "MATA VERDE [30] output");
    expect([limit.min, limit.max]).toEqual([undefined, 500]);
  });

  it("applies day 2's corridors on day 1 only when asked", async () => {
    expect(named(deck.limits, "NE>FC - FC>NE (RE 901)")).toMatchObject({ max: 300, firstPeriod: 49 });
    const edits = { "entdados.dat": (text) => `${text}LU  901  1 18 0  1 22 0     -99999       350\n` };
    const { limits } = (await readExampleDeck(edits, { dayOneCorridors: true })).case;
    expect(named(limits, "NE>FC - FC>NE (RE 901)").firstPeriod).toBeUndefined();
    expect(named(limits, "NE>FC - FC>NE (RE 901)").max).toEqual(
      runs([300, 36], [350, 8], [300, 6], [350, 1], [300, 1]),
    );
    expect(named(limits, "FC>SE").firstPeriod).toBeUndefined();
  });
});
