import type { ReactNode } from "react";
import { useMutation } from "urql";
import { Link, Redirect } from "wouter";
import { noteChange } from "../client/changes.ts";
import { describeError } from "../client/http.ts";
import { frameOf, type RunView } from "../client/fragments.ts";
import { graphql } from "../client/graphql.ts";
import { useData } from "../client/use-data.ts";
import { TimeSpanChoice } from "../charts/time-span.tsx";
import { ScheduleDownloads } from "../files/downloads.tsx";
import { NotFound } from "../shell/not-found.tsx";
import { useCaller } from "../shell/session.tsx";
import { PageHeading, Tabs, Tags, Time } from "../ui/layout.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { withQuery } from "../ui/use-address.ts";
import { Commitment } from "./commitment/commitment.tsx";
import { Buses } from "./grid/buses.tsx";
import { Exchanges } from "./grid/exchanges.tsx";
import { Lines } from "./grid/lines.tsx";
import { Limits } from "./limits/limits.tsx";
import { Outcome } from "./outcome.tsx";
import { Progress } from "./progress/progress.tsx";
import { RollDialog, TagDialog } from "./run-actions.tsx";
import { type Run, RunQuery } from "./run-query.ts";
import { Generation } from "./schedule/generation.tsx";
import { Interchanges } from "./schedule/interchanges.tsx";
import { Prices } from "./schedule/prices.tsx";
import { Reservoirs } from "./schedule/reservoirs.tsx";
import { Contracts, Storages } from "./schedule/storage.tsx";
import { isActive, Status } from "./status.tsx";

const CancelRun = graphql(`
  mutation CancelRun($id: ID!) {
    cancelRun(id: $id) {
      id
    }
  }
`);

const scheduleViews = {
  dispatch: Generation,
  commitment: Commitment,
  reservoirs: Reservoirs,
  interchanges: (view: RunView) => (view.hasGrid ? <Exchanges {...view} /> : <Interchanges {...view} />),
  lines: Lines,
  buses: Buses,
  storage: Storages,
  contracts: Contracts,
  limits: Limits,
  prices: Prices,
};

type Tab = keyof typeof scheduleViews | "progress";

const tabs: Record<Tab, string> = {
  dispatch: "Dispatch",
  commitment: "Commitment",
  reservoirs: "Reservoirs",
  interchanges: "Interchanges",
  lines: "Lines",
  buses: "Buses",
  storage: "Storage",
  contracts: "Contracts",
  limits: "Limits",
  prices: "Prices",
  progress: "Progress",
};

function Cancel({ run }: { run: Run }): ReactNode {
  const [{ fetching, error }, cancel] = useMutation(CancelRun);
  return (
    <>
      {error && (
        <span className="bad" role="alert">
          {describeError(error)}
        </span>
      )}
      <button
        type="button"
        className="danger"
        disabled={fetching || run.cancelRequested}
        onClick={() => cancel({ id: run.id }).then(noteChange)}
      >
        {run.cancelRequested ? "Cancelling…" : "Cancel run"}
      </button>
    </>
  );
}

const hasDispatch = ({ schedule, prunedAt }: Run): boolean => schedule !== null && prunedAt === null;

/** A variation's own revision is off the chain, so it stands under the one that it varies. */
const numberedRevision = ({ revision, study }: Run): number | null | undefined =>
  revision.number ?? study?.revision.number;

function scenarioHref(run: Run, view: string, query = {}): string {
  const number = numberedRevision(run);
  return withQuery(`/scenarios/${run.scenario.id}/${view}`, {
    ...(number && { revision: String(number) }),
    ...query,
  });
}

function tabsOf({ revision, schedule }: Run): Record<string, string> {
  const lacks: Partial<Record<string, boolean>> = {
    lines: !revision.case.grid,
    buses: !revision.case.grid,
    storage: revision.case.storages.length === 0,
    contracts: schedule?.cost.contracts == null,
    limits: schedule?.cost.penalty == null,
  };
  return Object.fromEntries(Object.entries(tabs).filter(([tab]) => !lacks[tab]));
}

function Heading({ run }: { run: Run }): ReactNode {
  const { mayOperate } = useCaller();
  const { id, scenario, study, variation } = run;
  const number = numberedRevision(run);
  const note = (
    <>
      <Status of={run.status} /> · <Link href={scenarioHref(run, "overview")}>{scenario.name}</Link>
      {number && `, revision ${number}`} ·{" "}
      {study && (
        <>
          <Link
            href={withQuery(`/studies/${study.id}`, { variation: variation! })}
            title={`In the study ${study.name}`}
          >
            {variation}
          </Link>{" "}
          ·{" "}
        </>
      )}
      {run.actor} · <Time at={run.createdAt} /> <Tags tags={run.tags} />
    </>
  );
  const tools = isActive(run.status) ? (
    mayOperate && <Cancel run={run} />
  ) : (
    <>
      {hasDispatch(run) && <ScheduleDownloads runId={id} />}
      {mayOperate && <TagDialog run={run} />}
      {mayOperate && hasDispatch(run) && <RollDialog run={run} horizon={run.revision.case.horizon} />}
      <Link className="button" href={withQuery("/compare", { first: id })}>
        Compare
      </Link>
    </>
  );
  return <PageHeading title={`Run ${run.number}`} note={note} tools={tools} />;
}

function View({ run, tab }: { run: Run; tab: Tab }): ReactNode {
  const frame = frameOf(run.revision.case);
  const ScheduleView = tab === "progress" ? undefined : scheduleViews[tab];
  return (
    <>
      <Heading run={run} />
      {!isActive(run.status) && <Outcome run={run} {...frame} />}
      {(run.schedule || ScheduleView) && (
        <Tabs tabs={tabsOf(run)} current={tab} href={(view) => `/runs/${run.id}/${view}`}>
          <TimeSpanChoice horizon={frame.horizon} />
        </Tabs>
      )}
      {!ScheduleView && <Progress run={run} {...frame} />}
      {ScheduleView && hasDispatch(run) && (
        <ScheduleView
          runId={run.id}
          subsystems={run.revision.case.subsystems.map(({ name }) => name)}
          hasGrid={run.revision.case.grid !== null}
          scenarioHref={(view, query) => scenarioHref(run, view, query)}
          {...frame}
        />
      )}
      {(tab === "lines" || tab === "buses") && hasDispatch(run) && (
        <ScheduleDownloads runId={run.id} wholeGrid />
      )}
      {ScheduleView && run.schedule && run.prunedAt && (
        <Empty title="This run has been pruned">Its costs and hashes are kept, but not its dispatch.</Empty>
      )}
      {ScheduleView && !run.schedule && (
        <Empty
          title={isActive(run.status) ? "The schedule comes when the run ends" : "This run has no schedule"}
        />
      )}
    </>
  );
}

export function RunPage({ id, tab }: { id: string; tab?: string }): ReactNode {
  // Also once it has ended, since its tags may change.
  const loading = useData(RunQuery, { id });
  if (tab && !Object.hasOwn(tabs, tab)) return <NotFound what="page" />;
  return (
    <Loaded from={loading}>
      {({ run }) => {
        if (!run) return <NotFound what="run" />;
        if (!tab) return <Redirect to={`/runs/${id}/${run.schedule ? "dispatch" : "progress"}`} replace />;
        if ((tab === "lines" || tab === "buses") && !run.revision.case.grid) return <NotFound what="page" />;
        return <View run={run} tab={tab as Tab} />;
      }}
    </Loaded>
  );
}
