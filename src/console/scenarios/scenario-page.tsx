import type { ReactNode } from "react";
import { Link } from "wouter";
import { CaseFrame, frameOf } from "../client/fragments.ts";
import { graphql, type ResultOf } from "../client/graphql.ts";
import { useData } from "../client/use-data.ts";
import { CaseDownloads } from "../files/downloads.tsx";
import { RunList } from "../history/run-list.tsx";
import { NotFound } from "../shell/not-found.tsx";
import { describeHorizon } from "../text/horizon.ts";
import { PageHeading, Tabs, Tags } from "../ui/layout.tsx";
import { Loaded, Notice } from "../ui/states.tsx";
import { useAddress, withQuery } from "../ui/use-address.ts";
import { Cascades } from "./cascades.tsx";
import { HydroUnits } from "./hydro-units.tsx";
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
  revisions: "Revisions",
  files: "Load files",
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
  const revision = scenario.revision === undefined ? head : scenario.revision;
  if (!revision) return <NotFound what="revision" />;
  const pin: Record<string, string> = scenario.revision ? { revision: String(revision.number) } : {};
  const href = (view: string, query = {}): string =>
    withQuery(`/scenarios/${id}/${view}`, { ...pin, ...query });
  const frame = frameOf(revision.case);
  const shown = { revisionId: revision.id, ...frame };
  return (
    <>
      <PageHeading
        title={scenario.name}
        note={
          <>
            Revision {revision.number} · {describeHorizon(frame.horizon)} <Tags tags={scenario.tags} />
          </>
        }
        tools={<CaseDownloads revisionId={revision.id} />}
      />
      {archivedAt && <Notice tone="warn">This scenario is archived: it takes no changes and no runs.</Notice>}
      {revision.id !== head.id && (
        <Notice tone="warn">
          This is an earlier revision.{" "}
          <Link href={`/scenarios/${id}/${tab}`}>Go to revision {head.number}</Link>
        </Notice>
      )}
      <Tabs tabs={tabs} current={tab} href={href} />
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
      {tab === "revisions" && <Revisions scenarioId={id} />}
      {tab === "files" && !archivedAt && <Revise scenarioId={id} baseRevision={head.number!} />}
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
