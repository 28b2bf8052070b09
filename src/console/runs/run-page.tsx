import type { ReactNode } from "react";
import { useMutation } from "urql";
import { Link, Redirect } from "wouter";
import { noteChange } from "../client/changes.ts";
import { describeError } from "../client/http.ts";
import { frameOf } from "../client/fragments.ts";
import { graphql } from "../client/graphql.ts";
import { useData } from "../client/use-data.ts";
import { ScheduleDownloads } from "../files/downloads.tsx";
import { NotFound } from "../shell/not-found.tsx";
import { useCaller } from "../shell/session.tsx";
import { PageHeading, Tabs, Tags, Time } from "../ui/layout.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { withQuery } from "../ui/use-address.ts";
import { Commitment } from "./commitment/commitment.tsx";
import { Outcome } from "./outcome.tsx";
import { Progress } from "./progress/progress.tsx";
import { type Run, RunQuery } from "./run-query.ts";
import { Generation } from "./schedule/generation.tsx";
import { Interchanges } from "./schedule/interchanges.tsx";
import { Prices } from "./schedule/prices.tsx";
import { Reservoirs } from "./schedule/reservoirs.tsx";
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
  interchanges: Interchanges,
  prices: Prices,
};

type Tab = keyof typeof scheduleViews | "progress";

const tabs: Record<Tab, string> = {
  dispatch: "Dispatch",
  commitment: "Commitment",
  reservoirs: "Reservoirs",
  interchanges: "Interchanges",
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

function Heading({ run }: { run: Run }): ReactNode {
  const { mayOperate } = useCaller();
  const { id, scenario, revision, study } = run;
  const pin = revision.number === null ? "" : `?revision=${revision.number}`;
  const note = (
    <>
      <Status of={run.status} /> · <Link href={`/scenarios/${scenario.id}${pin}`}>{scenario.name}</Link>
      {revision.number !== null && `, revision ${revision.number}`} ·{" "}
      {study && (
        <>
          <Link href={withQuery("/runs", { study: study.id })}>{study.name}</Link> ·{" "}
        </>
      )}
      {run.actor} · <Time at={run.createdAt} /> <Tags tags={run.tags} />
    </>
  );
  const tools = isActive(run.status) ? (
    mayOperate && <Cancel run={run} />
  ) : (
    <>
      {run.schedule && <ScheduleDownloads runId={id} />}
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
        <Tabs tabs={tabs} current={tab} href={(view) => `/runs/${run.id}/${view}`} />
      )}
      {!ScheduleView && <Progress run={run} {...frame} />}
      {ScheduleView && run.schedule && <ScheduleView runId={run.id} {...frame} />}
      {ScheduleView && !run.schedule && (
        <Empty
          title={isActive(run.status) ? "The schedule comes when the run ends" : "This run has no schedule"}
        />
      )}
    </>
  );
}

export function RunPage({ id, tab }: { id: string; tab?: string }): ReactNode {
  const loading = useData(RunQuery, { id }, ({ run }) => isActive(run?.status));
  if (tab && !Object.hasOwn(tabs, tab)) return <NotFound what="page" />;
  return (
    <Loaded from={loading}>
      {({ run }) => {
        if (!run) return <NotFound what="run" />;
        if (!tab) return <Redirect to={`/runs/${id}/${run.schedule ? "dispatch" : "progress"}`} replace />;
        return <View run={run} tab={tab as Tab} />;
      }}
    </Loaded>
  );
}
