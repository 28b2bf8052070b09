import type { ReactNode } from "react";
import type { Frame } from "../../client/fragments.ts";
import { Chart } from "../../charts/chart.tsx";
import { counted, duration, figure, fixed, NONE } from "../../text/numbers.ts";
import { words } from "../../text/words.ts";
import { Checkbox } from "../../ui/fields.tsx";
import { Panel, Stat } from "../../ui/layout.tsx";
import { Empty, Notice, Waiting } from "../../ui/states.tsx";
import { Table } from "../../ui/table.tsx";
import { useAddress } from "../../ui/use-address.ts";
import type { Run } from "../run-query.ts";
import { isActive } from "../status.tsx";
import { bestSoFar, boundsPlot, residualsPlot } from "./convergence-plots.ts";
import { MovingPrices } from "./moving-prices.tsx";
import { RunningTime } from "./running-time.tsx";
import { type Iteration, useIterations } from "./use-iterations.ts";

type Props = Frame & { run: Run };
type Figures = Props & { iterations: Iteration[] };

function LiveFigures({ run, iterations, money }: Figures): ReactNode {
  const last = iterations.at(-1);
  const [bound, cost] = (["lowerBound", "bestCost"] as const).map((field) =>
    bestSoFar(iterations, field).at(-1),
  );
  return (
    <dl className="stats">
      <Stat label="Stage" note={last && `Iteration ${last.iteration}`}>
        {last ? words(last.stage) : NONE}
      </Stat>
      <Stat label="Best cost" unit={money} note={cost == null ? "No schedule yet" : "Verified"}>
        {fixed(cost)}
      </Stat>
      <Stat label="Lower bound" unit={money}>
        {fixed(bound)}
      </Stat>
      <Stat label="Cost above bound" unit={money}>
        {fixed(cost != null && bound != null ? cost - bound : null)}
      </Stat>
      <Stat label="Solve time" note={`Limit ${duration(run.options.timeLimitSeconds)}`}>
        {last && run.status === "RUNNING" ? <RunningTime since={last} /> : NONE}
      </Stat>
    </dl>
  );
}

function Log({ iterations, money }: Figures): ReactNode {
  return (
    <Panel title="Iterations" note={counted(iterations.length, "iteration")}>
      <Table
        label="Iterations"
        rows={iterations.toReversed()}
        rowKey={({ sequence }) => sequence}
        maxHeight={272}
        columns={[
          { heading: "Iteration", cell: ({ stage, iteration }) => `${words(stage)} ${iteration}` },
          { heading: "Step", cell: ({ step }) => words(step) },
          { heading: "Time", unit: "s", numeric: true, cell: (row) => fixed(row.elapsedSeconds, 1) },
          { heading: "Bound", unit: money, numeric: true, cell: (row) => fixed(row.lowerBound) },
          { heading: "Best cost", unit: money, numeric: true, cell: (row) => fixed(row.bestCost) },
          { heading: "Norm", numeric: true, cell: (row) => figure(row.subgradientNorm) },
          { heading: "Mismatch", numeric: true, cell: (row) => figure(row.maxMismatch) },
        ]}
      />
    </Panel>
  );
}

function Charts(props: Figures): ReactNode {
  const { iterations, money } = props;
  const [{ range }, change] = useAddress();
  const whole = (
    <Checkbox
      label="Whole range"
      value={range === "whole"}
      onChange={(on) => change({ range: on ? "whole" : "" })}
    />
  );
  return (
    <div className="columns">
      <Panel title="Bound and best cost" tools={whole}>
        <Chart
          label="Bound and best cost"
          plot={boundsPlot(iterations, money, range !== "whole")}
          height={260}
        />
      </Panel>
      <Panel title="Subgradient and mismatch">
        <Chart label="Subgradient and mismatch" plot={residualsPlot(iterations)} height={260} />
      </Panel>
      <MovingPrices {...props} subsystems={props.run.revision.case.subsystems} />
      <Log {...props} />
    </div>
  );
}

function Method({ run: { options, solverVersion, stages } }: Props): ReactNode {
  const augmented = options.recovery === "AUGMENTED_LAGRANGIAN";
  const settings = [
    `Target gap ${figure(options.gap * 100)} %`,
    `time limit ${figure(options.timeLimitSeconds)} s`,
    !options.stopWhenStalled && "searching on when stalled",
    augmented
      ? `augmented Lagrangian to ${figure(options.recoveryTolerance * 100)} % from the ${options.recoveryStart.toLowerCase()} point`
      : "diving",
    options.relaxZonesInDual && "forbidden zones ignored in the dual stage",
    `solver ${solverVersion}`,
  ];
  return (
    <Panel title="Method" note={settings.filter(Boolean).join(" · ")}>
      {stages.length > 0 && (
        <Table
          label="Stages"
          rows={stages}
          columns={[
            { heading: "Stage", cell: ({ stage }) => words(stage) },
            { heading: "Ended", cell: ({ stopReason }) => words(stopReason) },
            { heading: "Iterations", numeric: true, cell: ({ iterations }) => fixed(iterations) },
            { heading: "Time", numeric: true, cell: ({ seconds }) => duration(seconds) },
          ]}
        />
      )}
    </Panel>
  );
}

export function Progress(props: Props): ReactNode {
  const { status, attempt, id } = props.run;
  const { iterations, complete, refusal } = useIterations(id);
  const waitingFor = { QUEUED: "Waiting for a worker…", RUNNING: "Waiting for the first iteration…" }[
    status as string
  ];
  return (
    <>
      {isActive(status) && <LiveFigures {...props} iterations={iterations} />}
      {refusal && (
        <Notice tone="bad" title="The run cannot be followed just now.">
          {refusal}
        </Notice>
      )}
      {attempt > 1 && (
        <Notice tone="info">This is attempt {attempt}: a worker stopped, and the solve began again.</Notice>
      )}
      {iterations.length > 0 ? (
        <Charts {...props} iterations={iterations} />
      ) : complete ? (
        <Empty title="The run ended before its first iteration" />
      ) : (
        <Waiting>{waitingFor}</Waiting>
      )}
      <Method {...props} />
    </>
  );
}
