import type { ReactNode } from "react";
import { Link } from "wouter";
import { moneyOf } from "../client/fragments.ts";
import { graphql, type ResultOf } from "../client/graphql.ts";
import { immutable, useData } from "../client/use-data.ts";
import { RunFields, type RunSummary } from "../runs/run-query.ts";
import { SupplyPanel } from "../runs/schedule/generation.tsx";
import { SystemSupply } from "../runs/schedule/supply.ts";
import { isActive, RunLink, Status } from "../runs/status.tsx";
import { fixed, NONE, signed } from "../text/numbers.ts";
import { Panel } from "../ui/layout.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { Table } from "../ui/table.tsx";
import { DifferenceFields, Differences } from "./differences.tsx";
import { DispatchChanges } from "./dispatch-changes.tsx";

const CompareRuns = graphql(
  `
    query CompareRuns($before: ID!, $after: ID!) {
      compareRuns(before: $before, after: $after) {
        before {
          ...RunFields
        }
        after {
          ...RunFields
        }
        options {
          ...DifferenceFields
        }
        inputs {
          ...DifferenceFields
        }
      }
    }
  `,
  [RunFields, DifferenceFields],
);

const RunSupply = graphql(
  `
    query RunSupply($id: ID!) {
      run(id: $id) {
        schedule {
          system {
            ...SystemSupply
          }
        }
      }
    }
  `,
  [SystemSupply],
);

const hasDispatch = ({ schedule, prunedAt }: RunSummary): boolean => schedule !== null && prunedAt === null;

function Supply({ run: { id, revision }, title }: { run: RunSummary; title: string }): ReactNode {
  const supply = useData(RunSupply, { id }, immutable);
  return (
    <Loaded from={supply}>
      {({ run }) => (
        <SupplyPanel
          title={title}
          supply={run!.schedule!.system}
          horizon={revision.case.horizon}
          height={220}
        />
      )}
    </Loaded>
  );
}

type Figure = (run: RunSummary) => number | null | undefined;

function Figures({ runs }: { runs: RunSummary[] }): ReactNode {
  const currencies = new Set(runs.map(({ revision }) => moneyOf(revision.case)));
  const money = [...currencies].join(", ");
  function row(label: string, unit: string, figure: Figure, decimals = 0): ReactNode[] {
    const [before, after] = runs.map(figure);
    const comparable = before != null && after != null && (unit !== money || currencies.size === 1);
    return [
      `${label} (${unit})`,
      fixed(before, decimals),
      fixed(after, decimals),
      comparable ? signed(after - before, decimals) : NONE,
    ];
  }
  const has = (part: "penalty" | "contracts"): boolean =>
    runs.some(({ schedule }) => schedule?.cost[part] != null);
  const rows: ReactNode[][] = [
    [
      "Status",
      ...runs.map((run) => (
        <>
          <RunLink run={run} /> <Status of={run.status} />
        </>
      )),
    ],
    [
      "Scenario",
      ...runs.map(({ scenario, revision, variation }) => (
        <Link className="wraps" href={`/scenarios/${scenario.id}`}>
          {scenario.name}, {variation ?? `revision ${revision.number}`}
        </Link>
      )),
    ],
    row("Total cost", money, ({ schedule }) => schedule?.totalCost),
    row("Fuel", money, ({ schedule }) => schedule?.cost.fuel),
    row("Starts", money, ({ schedule }) => schedule?.cost.startup),
    row("Deficit", money, ({ schedule }) => schedule?.cost.deficit),
    ...(has("penalty")
      ? [row("Penalties", money, ({ schedule }) => schedule && (schedule.cost.penalty ?? 0))]
      : []),
    ...(has("contracts")
      ? [row("Contracts", money, ({ schedule }) => schedule && (schedule.cost.contracts ?? 0))]
      : []),
    row("Future cost", money, ({ schedule }) => schedule?.cost.future),
    row("Lower bound", money, ({ lowerBound }) => lowerBound),
    row("Gap", "%", ({ schedule }) => schedule && schedule.gap * 100, 4),
    row("Solve time", "s", ({ elapsedSeconds }) => elapsedSeconds, 1),
  ];
  const headings = ["Figure", ...runs.map(({ number }) => `Run ${number}`), "Change"];
  return (
    <Panel title="Figures">
      <Table<ReactNode[]>
        label="Figures"
        rows={rows}
        columns={headings.map((heading, i) => ({ heading, numeric: i > 0, cell: (cells) => cells[i] }))}
      />
    </Panel>
  );
}

function SideBySide({
  before,
  after,
  options,
  inputs,
}: ResultOf<typeof CompareRuns>["compareRuns"]): ReactNode {
  const sides = [`Run ${before.number}`, `Run ${after.number}`] as const;
  const { horizon } = after.revision.case;
  return (
    <>
      <div className="columns">
        <Figures runs={[before, after]} />
        <div className="stack">
          <Panel title="Options that differ">
            <Differences differences={options} sides={sides} horizon={horizon} />
          </Panel>
          <Panel title="Inputs that differ" note={inputs.length || undefined}>
            <Differences differences={inputs} sides={sides} horizon={horizon} />
          </Panel>
        </div>
        {[before, after].map((run, i) =>
          hasDispatch(run) ? (
            <Supply key={run.id} run={run} title={sides[i]} />
          ) : (
            <Panel key={run.id} title={sides[i]}>
              <Empty title="No schedule">
                {run.prunedAt ? "Its dispatch has been pruned." : run.message}
              </Empty>
            </Panel>
          ),
        )}
      </div>
      {hasDispatch(before) && hasDispatch(after) && (
        <DispatchChanges before={before} after={after} sides={sides} />
      )}
    </>
  );
}

export function Comparison(ids: { before: string; after: string }): ReactNode {
  const comparison = useData(
    CompareRuns,
    ids,
    ({ compareRuns: { before, after } }) => isActive(before.status) || isActive(after.status),
  );
  return <Loaded from={comparison}>{({ compareRuns }) => <SideBySide {...compareRuns} />}</Loaded>;
}
