// Repeats the sensitivity studies of Rodrigues (2009), section 6.4.4, on a running server. See docs/studies.md.
// node examples/studies/published.mjs [--url http://127.0.0.1:4000] [--case FILE]; a key goes in CASCATA_API_KEY.
import { readFile } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";

const { values: flags } = parseArgs({
  options: { url: { type: "string", default: "http://127.0.0.1:4000" }, case: { type: "string" } },
});

// The thesis's own baseline. Every variation changes one thing in it.
const options = { recovery: "AUGMENTED_LAGRANGIAN", recoveryTolerance: 0.02, recoveryStart: "LAST" };

const variations = [
  { name: "Tolerance 2 % (base)" },
  { name: "Tolerance 1 %", options: { recoveryTolerance: 0.01 } },
  { name: "Tolerance 5 %", options: { recoveryTolerance: 0.05 } },
  { name: "Tolerance 10 %", options: { recoveryTolerance: 0.1 } },
  { name: "Cut constants +10 %", futureCostConstantFactor: 1.1 },
  { name: "Cut constants −10 %", futureCostConstantFactor: 0.9 },
  { name: "No zones in the dual stage", options: { relaxZonesInDual: true } },
  { name: "No zones throughout", relaxZones: true },
  { name: "Convexified start", options: { recoveryStart: "CONVEXIFIED" } },
];

async function graphql(query, variables) {
  const key = process.env.CASCATA_API_KEY;
  const response = await fetch(new URL("/graphql", flags.url), {
    method: "POST",
    headers: { "content-type": "application/json", ...(key && { authorization: `Bearer ${key}` }) },
    body: JSON.stringify({ query, variables }),
  }).catch(() => {
    throw new Error(`No server answers at ${flags.url}. Start one with "npm start", or give --url.`);
  });
  const { data, errors } = await response.json();
  if (errors) throw new Error(errors.map(({ message }) => message).join("\n"));
  return Object.values(data)[0];
}

async function runStudy() {
  const document = await readFile(flags.case ?? new URL("../brazil-2009.json", import.meta.url), "utf8");
  const scenario = await graphql(
    `
      mutation ($document: String!) {
        importScenario(document: $document, name: "Published studies") {
          id
        }
      }
    `,
    { document },
  );
  const { id } = await graphql(
    `
      mutation ($id: ID!, $options: SolveOptions, $variations: [Variation!]!) {
        startStudy(
          scenarioId: $id
          name: "Rodrigues (2009), 6.4.4"
          options: $options
          variations: $variations
        ) {
          id
        }
      }
    `,
    { id: scenario.id, options, variations },
  );
  while ((await graphql("query ($id: ID!) { study(id: $id) { pendingRuns } }", { id })).pendingRuns > 0)
    await sleep(500);
  const { rows } = await graphql(
    `
      query ($id: ID!) {
        study(id: $id) {
          rows {
            name
            gap
            lowerBound
            elapsedSeconds
            cost {
              total
              future
            }
            verificationAgainstBase {
              violationCount(rule: FORBIDDEN_ZONE)
            }
            run {
              message
              stages {
                stage
                iterations
              }
              iterations(stage: RECOVERY, last: 500) {
                nodes {
                  step
                  maxMismatch
                }
              }
            }
          }
        }
      }
    `,
    { id },
  );
  return rows;
}

const millions = (value) => (value / 1e6).toFixed(3);
const iterationsOf = (run, wanted) => run.stages.find(({ stage }) => stage === wanted)?.iterations ?? 0;
const penaltySteps = (run) => run.iterations.nodes.filter(({ step }) => step === "PENALTY");

const columns = {
  "Dual iterations": ({ run }) => iterationsOf(run, "DUAL"),
  "Recovery iterations": ({ run }) => iterationsOf(run, "RECOVERY"),
  "Last mismatch": ({ run }) => penaltySteps(run).at(-1)?.maxMismatch?.toFixed(1) ?? "–",
  "Bound (M)": ({ lowerBound }) => millions(lowerBound),
  "Cost (M)": ({ cost }) => millions(cost.total),
  "Immediate (M)": ({ cost }) => millions(cost.total - cost.future),
  "Gap (%)": ({ gap }) => (100 * gap).toFixed(3),
  "Zone violations": ({ verificationAgainstBase }) => verificationAgainstBase.violationCount,
  Seconds: ({ elapsedSeconds }) => elapsedSeconds.toFixed(1),
};

function printTable(rows) {
  const print = (cells) => console.log(`| ${cells.join(" | ")} |`);
  print(["Variation", ...Object.keys(columns)]);
  print(["---", ...Object.keys(columns).map(() => "---:")]);
  for (const row of rows) {
    print([row.name, ...(row.cost ? Object.values(columns).map((cell) => cell(row)) : [row.run.message])]);
    if (!row.cost) process.exitCode = 1;
  }
}

try {
  printTable(await runStudy());
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
