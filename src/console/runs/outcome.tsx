import type { ReactNode } from "react";
import type { Frame } from "../client/fragments.ts";
import { periodLabel } from "../text/horizon.ts";
import { counted, duration, fixed, NONE, percent } from "../text/numbers.ts";
import { words } from "../text/words.ts";
import { Panel, Stat } from "../ui/layout.tsx";
import { Notice } from "../ui/states.tsx";
import { Table } from "../ui/table.tsx";
import type { Run } from "./run-query.ts";

type Props = Frame & { run: Run };
type Schedule = NonNullable<Run["schedule"]>;

function Verdict({ feasible, intact, violationCount }: Schedule["verification"]): ReactNode {
  const passed = feasible && intact;
  const fault = intact ? counted(violationCount, "violation") : "Altered since it was stored";
  return (
    <Stat label="Verification" tone={passed ? "good" : "bad"} note={passed ? "Every rule holds" : fault}>
      {passed ? "Passed" : "Failed"}
    </Stat>
  );
}

function Figures({ run, schedule, money }: Props & { schedule: Schedule }): ReactNode {
  const { fuel, startup, deficit, future } = schedule.cost;
  return (
    <dl className="stats">
      <Stat label="Total cost" unit={money} note={`Lower bound ${fixed(run.lowerBound)}`}>
        {fixed(schedule.totalCost)}
      </Stat>
      <Stat label="Gap" note={`of operating cost ${fixed(schedule.operatingCost)}`}>
        {percent(schedule.gap)}
      </Stat>
      <Verdict {...schedule.verification} />
      <Stat label="Fuel and starts" unit={money} note={`of which starts ${fixed(startup)}`}>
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

/** How a run ended: its figures, or why it has none. */
export function Outcome(props: Props): ReactNode {
  const { run, horizon } = props;
  const { status, stopReason, schedule, conflicts } = run;
  const violations = schedule?.verification.violations ?? [];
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
      {schedule && <Figures {...props} schedule={schedule} />}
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
      {violations.length > 0 && (
        <Panel title="Violations">
          <Table
            label="Violations"
            rows={violations}
            maxHeight={240}
            columns={[
              { heading: "Item", cell: ({ item }) => item },
              { heading: "When", cell: ({ period }) => when(period) },
              { heading: "What", cell: ({ message }) => <div className="wraps">{message}</div> },
            ]}
          />
        </Panel>
      )}
    </>
  );
}
