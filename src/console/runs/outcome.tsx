import type { ReactNode } from "react";
import { Link } from "wouter";
import type { Frame } from "../client/fragments.ts";
import { graphql, type ResultOf } from "../client/graphql.ts";
import { describeError } from "../client/http.ts";
import { immutable, useData } from "../client/use-data.ts";
import { periodLabel } from "../text/horizon.ts";
import { counted, duration, fixed, NONE, percent } from "../text/numbers.ts";
import { words } from "../text/words.ts";
import { Panel, Stat } from "../ui/layout.tsx";
import { Notice } from "../ui/states.tsx";
import { Table } from "../ui/table.tsx";
import type { Run } from "./run-query.ts";

const Checks = graphql(`
  query Checks($id: ID!) {
    run(id: $id) {
      schedule {
        limitCounts {
          total
          broken
          binding
        }
        grid {
          lineCounts {
            overloaded
            atRating
          }
        }
        verification {
          feasible
          intact
          violationCount
          violations(limit: 100) {
            item
            period
            message
          }
        }
      }
    }
  }
`);

type Props = Frame & { run: Run };
type Schedule = NonNullable<Run["schedule"]>;
type Checked = NonNullable<NonNullable<ResultOf<typeof Checks>["run"]>["schedule"]>;

function Verdict({ feasible, intact, violationCount }: Checked["verification"]): ReactNode {
  const passed = feasible && intact;
  const fault = intact ? counted(violationCount, "violation") : "Altered since it was stored";
  return (
    <Stat label="Verification" tone={passed ? "good" : "bad"} note={passed ? "Every rule holds" : fault}>
      {passed ? "Passed" : "Failed"}
    </Stat>
  );
}

function Figures({
  run,
  schedule,
  money,
  checks,
}: Props & { schedule: Schedule; checks?: ReactNode }): ReactNode {
  const { fuel, startup, deficit, contracts, future } = schedule.cost;
  return (
    <dl className="stats">
      <Stat label="Total cost" unit={money} note={`Lower bound ${fixed(run.lowerBound)}`}>
        {fixed(schedule.totalCost)}
      </Stat>
      <Stat label="Gap" note={`of operating cost ${fixed(schedule.operatingCost)}`}>
        {percent(schedule.gap)}
      </Stat>
      {checks}
      <Stat
        label="Fuel and starts"
        unit={money}
        note={contracts ? `Contracts add ${fixed(contracts)}` : `of which starts ${fixed(startup)}`}
      >
        {fixed(fuel + startup)}
      </Stat>
      <Stat label="Deficit" unit={money} tone={Math.round(deficit) > 0 ? "bad" : undefined}>
        {fixed(deficit)}
      </Stat>
      <Stat label="Future cost" unit={money}>
        {fixed(future)}
      </Stat>
      <Stat label="Solve time" note={run.stopReason && words(run.stopReason)}>
        {duration(run.elapsedSeconds)}
      </Stat>
    </dl>
  );
}

function Violations({ violations, horizon }: Pick<Checked["verification"], "violations"> & Frame): ReactNode {
  return (
    <Panel title="Violations">
      <Table
        label="Violations"
        rows={violations}
        maxHeight={240}
        columns={[
          { heading: "Item", cell: ({ item }) => item },
          { heading: "When", cell: ({ period }) => (period ? periodLabel(horizon, period - 1) : NONE) },
          { heading: "What", cell: ({ message }) => <div className="wraps">{message}</div> },
        ]}
      />
    </Panel>
  );
}

function PenaltyNote({ run, checked }: { run: Run; checked?: Checked | null }): ReactNode {
  const { limitCounts, grid } = checked ?? {};
  const toLimits = (text: string): ReactNode => <Link href={`/runs/${run.id}/limits`}>{text}</Link>;
  const toLines = (text: string): ReactNode => <Link href={`/runs/${run.id}/lines`}>{text}</Link>;
  if (!limitCounts) return run.revision.case.grid ? toLines("Lines") : toLimits("Limits");
  const broken = `${counted(limitCounts.broken, "limit")} broken`;
  if (!grid) return toLimits(`${broken}, ${fixed(limitCounts.binding)} binding`);
  const overloaded = `${counted(grid.lineCounts.overloaded, "line")} overloaded`;
  if (limitCounts.total === 0) return toLines(`${overloaded}, ${fixed(grid.lineCounts.atRating)} at rating`);
  return (
    <>
      {toLines(overloaded)}, {toLimits(broken)}
    </>
  );
}

/** The figures show at once. What takes the whole schedule to work out follows. */
function CheckedFigures(props: Props & { schedule: Schedule }): ReactNode {
  const { run, schedule, money } = props;
  const { data, error } = useData(Checks, { id: run.id }, immutable);
  const { verification, limitCounts, grid } = data?.run?.schedule ?? {};
  const checks = (
    <>
      {verification ? (
        <Verdict {...verification} />
      ) : (
        <Stat label="Verification" note={error ? "It could not be repeated" : "Checking afresh"}>
          <span title={error && describeError(error)}>{NONE}</span>
        </Stat>
      )}
      {schedule.cost.penalty !== null && (
        <Stat
          label="Penalties"
          unit={money}
          tone={limitCounts?.broken || grid?.lineCounts.overloaded ? "bad" : undefined}
          note={<PenaltyNote run={run} checked={data?.run?.schedule} />}
        >
          {fixed(schedule.cost.penalty)}
        </Stat>
      )}
    </>
  );
  return (
    <>
      <Figures {...props} checks={checks} />
      {verification?.violations[0] && <Violations {...props} violations={verification.violations} />}
    </>
  );
}

/** How a run ended: its figures, or why it has none. */
export function Outcome(props: Props): ReactNode {
  const { run, horizon } = props;
  const { status, stopReason, schedule, conflicts, warnings, prunedAt } = run;
  const when = (period?: number | null): string => (period ? periodLabel(horizon, period - 1) : NONE);
  return (
    <>
      {stopReason !== "GAP_REACHED" && (
        <Notice
          tone={status === "FAILED" || status === "INFEASIBLE" ? "bad" : "warn"}
          title={`${words(stopReason ?? status)}.`}
        >
          {run.message}
        </Notice>
      )}
      {warnings.length > 0 && (
        <Notice tone="warn" title={warnings.length > 1 ? `${warnings.length} warnings.` : "Warning."}>
          {warnings[0]}
          {warnings.length > 1 && (
            <details>
              <summary>The others</summary>
              {warnings.slice(1).map((warning, i) => (
                <p key={i}>{warning}</p>
              ))}
            </details>
          )}
        </Notice>
      )}
      {schedule &&
        (prunedAt ? (
          <Figures {...props} schedule={schedule} />
        ) : (
          <CheckedFigures {...props} schedule={schedule} />
        ))}
      {conflicts.length > 0 && (
        <Panel title="What cannot be met" note={counted(conflicts.length, "conflict")}>
          <Table
            label="Conflicts"
            rows={conflicts}
            maxHeight={360}
            columns={[
              { heading: "Item", cell: ({ name }) => name },
              { heading: "Kind", cell: ({ kind }) => words(kind) },
              { heading: "First in", cell: ({ periods }) => when(periods[0]) },
              { heading: "Why", cell: ({ message }) => <div className="wraps">{message}</div> },
            ]}
          />
        </Panel>
      )}
    </>
  );
}
