import { describe, expect, it, onTestFinished } from "vitest";
import { LIMITS } from "../../src/model/limits.ts";
import { validateCase } from "../../src/model/validation/index.ts";
import { gridCase, operatorCase } from "../support/cases.ts";
import { edited } from "../support/problems.ts";
import { triangle } from "../support/schedules.ts";

const validate = (edits, source = gridCase()) => validateCase(edited(source, edits));
const finding = (code, place, words) => ({ code, place, message: expect.stringContaining(words) });
const SHARES = "reservoirs[1].plant.buses";

describe("a grid", () => {
  it.each([
    {},
    { "thermalUnits[0].bus": "Sé" },
    { "subsystems[0].demandMw": 0, interchanges: [] },
    { [`${SHARES}[0].weight`]: 0 },
  ])("is valid with %j", (edits) => {
    expect(validate(edits)).toMatchObject({ problems: [], warnings: [] });
  });

  it.each([
    ["OUT_OF_RANGE", "grid.lines[0].reactance", 0, "Merge its two buses"],
    ["OUT_OF_RANGE", "grid.lines[0].reactance", -1e-300, "flow undefined"],
    ["OUT_OF_RANGE", "grid.lines[0].maxMw", -1, "at least 0"],
    ["OUT_OF_RANGE", `${SHARES}[0].weight`, -1, "at least 0"],
    ["OUT_OF_RANGE", SHARES, [{ bus: "Dam", weight: 0 }], "Every weight is 0"],
    ["WRONG_LENGTH", SHARES, [], "empty"],
    ["WRONG_LENGTH", "grid.buses", [], "empty"],
    ["WRONG_TYPE", "grid", 5, "an object"],
    ["WRONG_TYPE", "thermalUnits[0].bus", 5, "text"],
    ["UNKNOWN_NAME", "grid.lines[4].from", "Se", 'No bus is named "Se". Did you mean "Sé"?'],
    ["UNKNOWN_NAME", "grid.links[0].to", "Mars", "No bus"],
    ["UNKNOWN_NAME", "grid.buses[0].subsystem", "Mars", "No subsystem"],
    ["UNKNOWN_NAME", "contracts[0].bus", "Mars", "No bus"],
    ["UNKNOWN_NAME", `${SHARES}[1].bus`, "Mars", "No bus"],
    ["UNKNOWN_NAME", "limits[0].terms[0].name", "Cable", "No line"],
    ["UNKNOWN_NAME", "limits[0].terms[1].name", "Sé-Port", "No link"],
    ["SAME_ENDS", "grid.lines[0].to", "Dam", 'from "Dam" to itself'],
    ["SAME_ENDS", "grid.links[0].to", "Sé", "itself"],
    ["DUPLICATE_NAME", "grid.lines[1].name", "Dam-Port 1", "grid.lines[0]"],
    ["CROSSED_LIMITS", "grid.links[0].minMw", 12, "periods 3-4"],
    ["MISSING_FIELD", "grid.buses", undefined, "required"],
    ["MISSING_FIELD", SHARES, undefined, "with a grid"],
    ...["thermalUnits[1]", "renewables[0]", "storages[0]", "contracts[0]", "channels[0].pump"].map((item) => [
      "MISSING_FIELD",
      `${item}.bus`,
      undefined,
      "with a grid",
    ]),
    ["CONFLICTING_FIELDS", "subsystems[0].demandMw", 5, "belongs to the buses"],
    ["CONFLICTING_FIELDS", "interchanges", [{ from: "South", to: "Junction", maxMw: 1 }], "Use a link"],
  ])("has one %s at %s", (code, place, value, words) => {
    expect(validate({ [place]: value }).problems).toMatchObject([finding(code, place, words)]);
  });

  it("is needed for a bus or a flow", () => {
    const edits = { "thermalUnits[0].bus": "Port", "limits[0].terms[0].quantity": "LINE_MW" };
    expect(validate(edits, operatorCase()).problems).toMatchObject([
      finding("UNKNOWN_NAME", "thermalUnits[0].bus", "has no grid"),
      finding("UNKNOWN_NAME", "limits[0].terms[0].name", "has no grid"),
    ]);
  });
});

describe("a singular network", () => {
  it("names a bus, the periods and the negative reactance", () => {
    const [problem] = validate({ "grid.lines[1].reactance": -0.2 }, triangle().source).problems;
    expect(problem).toMatchObject({ code: "SINGULAR_NETWORK", item: expect.stringMatching(/^[BC]$/) });
    expect(problem.message).toMatch(/periods 1-2: .* negative one: "BC"\.$/);
  });

  it("is found where only an outage makes it so", () => {
    expect(validate({ "grid.lines[3].reactance": -0.45 }).problems).toMatchObject([
      { code: "SINGULAR_NETWORK", message: expect.stringMatching(/periods 3-4: .*"Capacitor-Sé"/) },
    ]);
  });

  it("names the extremes where rounding is the cause", () => {
    const edits = {
      "grid.lines[0].reactance": 1e6,
      "grid.lines[1].reactance": 1e-11,
      "grid.lines[2].reactance": 1e5,
    };
    expect(validate(edits, triangle().source).problems[0].message).toContain(
      '1e-11 ("BC") to 1000000 ("AB")',
    );
  });
});

describe("stranded demand", () => {
  const stranded = (place, words) => [finding("STRANDED_DEMAND", place, words)];
  const island = (edits) => validate(edits, triangle().source);
  const firm = { "subsystems[1].deficitCost": undefined };
  const outage = { "grid.lines[1].inService": [1, 0, 0], "grid.lines[2].inService": [1, 1, 0] };

  it("is a problem where it may not be shed and no line could reach it", () => {
    const words = "Up to 25 MW of demand is stranded in periods 1-3: no plant, unit or link feeds this bus.";
    expect(island({ ...firm, "grid.links": [] }).problems).toMatchObject(stranded("grid.buses[3]", words));
  });

  it("is a warning where it may be shed", () => {
    expect(island({ "grid.links[0].maxMw": [20, 0, 20] })).toMatchObject({
      problems: [],
      warnings: stranded(
        "grid.buses[3]",
        'period 2: no plant, unit or link feeds this bus, with "Cable" bringing nothing. It will be a deficit.',
      ),
    });
  });

  it("is a warning that names the lines where an outage causes it", () => {
    expect(island({ ...firm, ...outage })).toMatchObject({
      problems: [],
      warnings: stranded("grid.buses[2]", 'period 3: no plant, unit or link feeds this bus, with "BC", "AC"'),
    });
  });

  it("is a warning where a link is shut", () => {
    expect(island({ ...firm, "grid.links[0].maxMw": 0 })).toMatchObject({
      problems: [],
      warnings: stranded(
        "grid.buses[3]",
        '"Cable" bringing nothing. Without a deficitCost the case is infeasible',
      ),
    });
  });

  it.each([
    { "grid.links[0]": { name: "Cable", from: "Isle", to: "A", minMw: -20, maxMw: 0 } },
    { "grid.links": [], "grid.buses[3].demandMw": 0 },
    { "grid.links": [], "thermalUnits[1].bus": "Isle" },
  ])("is not found with %j", (edits) => {
    expect(island({ ...firm, ...edits })).toMatchObject({ problems: [], warnings: [] });
  });
});

describe("a short file that stands for much work", () => {
  function chain(buses, periods, line?) {
    const names = Array.from({ length: buses }, (_, index) => `B${index}`);
    return validateCase({
      formatVersion: 1,
      name: "Chain",
      horizon: { periods, periodMinutes: 60 },
      subsystems: [{ name: "S" }],
      grid: {
        buses: names.map((name) => ({ name, subsystem: "S" })),
        lines: names.slice(1).map((to, i) => ({ name: to, from: names[i], to, reactance: 1, ...line?.(i) })),
      },
    }).problems;
  }

  it("is refused for its buses and lines times periods", () => {
    expect(chain(5000, 2016)).toMatchObject([finding("LIMIT_EXCEEDED", "grid", "9,999 buses and lines")]);
  });

  it("is refused once its factors fill in", () => {
    // Lowered, since reaching the real limit takes seconds.
    const { factorUpdates } = LIMITS;
    onTestFinished(() => void (LIMITS.factorUpdates = factorUpdates));
    LIMITS.factorUpdates = 1000;
    expect(chain(200, 1)).toEqual([]);
    const { source } = triangle();
    for (let i = 0; i < 20; i++) {
      const others = source.grid.buses.map(({ name }) => name);
      source.grid.buses.push({ name: `N${i}`, subsystem: "North" });
      source.grid.lines.push(
        ...others.map((to) => ({ name: `N${i} ${to}`, from: `N${i}`, to, reactance: 1 })),
      );
    }
    expect(validateCase(source).problems).toMatchObject([
      finding("LIMIT_EXCEEDED", "grid.lines", "densely meshed"),
    ]);
  });

  it("is refused for its many topologies", () => {
    const counter = (bit) =>
      bit < 11 ? { inService: Array.from({ length: 2016 }, (_, t) => (t >> bit) & 1) } : {};
    expect(chain(1000, 2016, counter)).toMatchObject([
      finding("LIMIT_EXCEEDED", "grid.lines", "2,016 different"),
    ]);
  });
});
