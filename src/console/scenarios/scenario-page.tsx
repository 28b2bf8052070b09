import type { ReactNode } from "react";
import { Link } from "wouter";
import { CaseFrame, frameOf } from "../client/fragments.ts";
import { graphql, type ResultOf } from "../client/graphql.ts";
import { useData } from "../client/use-data.ts";
import { TimeSpanChoice } from "../charts/time-span.tsx";
import { CaseDownloads } from "../files/downloads.tsx";
import { RunList } from "../history/run-list.tsx";
import { NotFound } from "../shell/not-found.tsx";
import { useCaller } from "../shell/session.tsx";
import { WhatIf } from "../studies/what-if.tsx";
import { describeHorizon } from "../text/horizon.ts";
import { PageHeading, Tabs, Tags } from "../ui/layout.tsx";
import { Loaded, Notice } from "../ui/states.tsx";
import { useAddress, withQuery } from "../ui/use-address.ts";
import { Cascades } from "./cascades.tsx";
import { Editor } from "./edit/editor.tsx";
import { Grid } from "./grid/grid.tsx";
import { GoBack, Housekeeping } from "./housekeeping.tsx";
import { HydroUnits } from "./hydro-units.tsx";
import { Limits } from "./limits.tsx";
import { Overview } from "./overview.tsx";
import { Revise } from "./revise.tsx";
import { Revisions } from "./revisions.tsx";
import { RunForm } from "./run-form.tsx";
import { ThermalUnits } from "./thermal-units.tsx";

const RevisionFields = graphql(
  `
    fragment RevisionFields on Revision {
      id
      number
      case {
        ...CaseFrame
        grid {
          busCount
        }
      }
    }
  `,
  [CaseFrame],
);

const Scenario = graphql(
  `
    query Scenario($id: ID!, $number: Int!, $pinned: Boolean!) {
      scenario(id: $id) {
        id
        name
        description
        tags
        archivedAt
        head {
          ...RevisionFields
        }
        revision(number: $number) @include(if: $pinned) {
          ...RevisionFields
        }
      }
    }
  `,
  [RevisionFields],
);

const tabs = {
  overview: "Overview",
  cascades: "Cascades",
  hydro: "Hydro units",
  thermal: "Thermal units",
  grid: "Grid",
  limits: "Limits",
  "what-if": "What if",
  edit: "Edit",
  files: "Load files",
  revisions: "Revisions",
  runs: "Runs",
};

function View({
  scenario,
  tab,
}: {
  scenario: NonNullable<ResultOf<typeof Scenario>["scenario"]>;
  tab: string;
}): ReactNode {
  const { id, head, archivedAt } = scenario;
  const { mayOperate } = useCaller();
  const revision = scenario.revision === undefined ? head : scenario.revision;
  if (!revision) return <NotFound what="revision" />;
  const pin: Record<string, string> = scenario.revision ? { revision: String(revision.number) } : {};
  const href = (view: string, query = {}): string =>
    withQuery(`/scenarios/${id}/${view}`, { ...pin, ...query });
  const frame = frameOf(revision.case);
  const isOpen = revision.id === head.id && !archivedAt;
  // A grid's lists are narrowed too, or the editor would draw thousands of rows down to the item.
  const editHref = (list: string, name: string): string =>
    withQuery(`/scenarios/${id}/edit`, { list, name, ...(tab === "grid" && { search: name }) });
  const shown = { revisionId: revision.id, editHref: isOpen && mayOperate ? editHref : undefined, ...frame };
  const goBack = (toRevision: number): ReactNode =>
    !archivedAt &&
    toRevision !== head.number && (
      <GoBack scenarioId={id} baseRevision={head.number!} toRevision={toRevision} />
    );
  return (
    <>
      <PageHeading
        title={scenario.name}
        note={
          <>
            Revision {revision.number} · {describeHorizon(frame.horizon)} <Tags tags={scenario.tags} />
          </>
        }
        tools={
          <>
            <CaseDownloads revisionId={revision.id} />
            <Housekeeping scenario={scenario} revision={revision.number!} />
          </>
        }
      />
      {archivedAt && <Notice tone="warn">This scenario is archived: it takes no changes and no runs.</Notice>}
      {revision.id !== head.id && (
        <Notice tone="warn">
          This is an earlier revision.{" "}
          <Link href={`/scenarios/${id}/${tab}`}>Open revision {head.number}</Link> {goBack(revision.number!)}
        </Notice>
      )}
      <Tabs
        tabs={Object.fromEntries(
          Object.entries(tabs).filter(([view]) => view !== "grid" || revision.case.grid),
        )}
        current={tab}
        href={href}
      >
        <TimeSpanChoice horizon={frame.horizon} />
      </Tabs>
      {tab === "overview" && (
        <Overview key={revision.id} {...shown} description={scenario.description}>
          {!archivedAt && <RunForm scenarioId={id} revision={revision.number!} />}
        </Overview>
      )}
      {tab === "cascades" && (
        <Cascades key={revision.id} {...shown} plantHref={(name) => href("hydro", { name })} />
      )}
      {tab === "hydro" && <HydroUnits key={revision.id} {...shown} />}
      {tab === "thermal" && <ThermalUnits key={revision.id} {...shown} />}
      {tab === "grid" && <Grid key={revision.id} {...shown} href={href} />}
      {tab === "limits" && <Limits key={revision.id} {...shown} />}
      {tab === "what-if" && (
        <WhatIf
          key={revision.id}
          {...shown}
          scenarioId={id}
          revision={revision.number!}
          archived={!!archivedAt}
        />
      )}
      {tab === "edit" && isOpen && <Editor {...shown} scenarioId={id} />}
      {tab === "revisions" && <Revisions scenarioId={id} goBack={goBack} />}
      {tab === "files" && !archivedAt && (
        <Revise scenarioId={id} baseRevision={head.number!} hasGrid={head.case.grid !== null} />
      )}
      {tab === "runs" && <RunList scenarioId={id} />}
    </>
  );
}

export function ScenarioPage({ id, tab = "overview" }: { id: string; tab?: string }): ReactNode {
  const [{ revision }] = useAddress();
  const scenario = useData(Scenario, { id, number: Number(revision) | 0, pinned: revision !== undefined });
  if (!Object.hasOwn(tabs, tab)) return <NotFound what="page" />;
  return (
    <Loaded from={scenario}>
      {({ scenario }) => (scenario ? <View scenario={scenario} tab={tab} /> : <NotFound what="scenario" />)}
    </Loaded>
  );
}
