import { type ReactNode, useState } from "react";
import type { CombinedError } from "urql";
import { client } from "../client/http.ts";
import { type Enum, graphql, type ResultOf } from "../client/graphql.ts";
import { ProblemFields, Problems } from "../files/problems.tsx";
import { SeriesKindSelect } from "../files/reading-settings.tsx";
import { Upload } from "../files/upload.tsx";
import type { Outcome } from "../ui/form.tsx";
import { Panel } from "../ui/layout.tsx";
import { Notice } from "../ui/states.tsx";
import { Changes } from "./revisions.tsx";

const ChangeFields = graphql(
  `
    fragment ChangeFields on ScenarioChange {
      problems {
        ...ProblemFields
      }
      revision {
        id
        number
        message
        parent {
          id
          number
        }
        warnings: warningsByKind {
          ...ProblemFields
        }
      }
    }
  `,
  [ProblemFields],
);

const ImportRevision = graphql(
  `
    mutation ImportRevision($scenarioId: ID!, $baseRevision: Int!, $file: FileInput!) {
      change: importRevision(scenarioId: $scenarioId, baseRevision: $baseRevision, file: $file) {
        ...ChangeFields
      }
    }
  `,
  [ChangeFields],
);

const ImportSeries = graphql(
  `
    mutation ImportSeries($scenarioId: ID!, $baseRevision: Int!, $file: FileInput!, $kind: SeriesKind!) {
      change: importSeries(scenarioId: $scenarioId, baseRevision: $baseRevision, file: $file, kind: $kind) {
        ...ChangeFields
      }
    }
  `,
  [ChangeFields],
);

type Change = ResultOf<typeof ChangeFields>;

export function Revise({
  hasGrid,
  ...base
}: {
  scenarioId: string;
  baseRevision: number;
  hasGrid: boolean;
}): ReactNode {
  const [kind, setKind] = useState<Enum<"SeriesKind">>("DEMAND");
  const [stored, setStored] = useState<Change["revision"]>();

  function outcome({ data, error }: { data?: { change: Change }; error?: CombinedError }): Outcome {
    setStored(data?.change.revision);
    return { problems: data?.change.problems, error };
  }

  return (
    <>
      <div className="columns">
        <Panel title="Series from CSV">
          <Upload
            label="Drop a CSV file here, or choose one"
            hint="A period column, and a column for each item to change"
            send={(file) => client.mutation(ImportSeries, { ...base, file, kind }).then(outcome)}
            fields={<SeriesKindSelect hasGrid={hasGrid} value={kind} onChange={setKind} />}
          />
        </Panel>
        <Panel title="A whole case">
          <Upload
            label="Drop an edited case here, or choose one"
            hint="A workbook, JSON, pglib-uc or zipped deck becomes the next revision"
            takesDecks
            send={(file) => client.mutation(ImportRevision, { ...base, file }).then(outcome)}
          />
        </Panel>
      </div>
      {stored?.parent && (
        <>
          <Notice tone="good" title={`Stored as revision ${stored.number}.`}>
            {stored.message}
          </Notice>
          {stored.warnings[0] && (
            <Panel title="Warnings">
              <Problems label="Warnings" problems={stored.warnings} />
            </Panel>
          )}
          <Panel title="What changed">
            <Changes key={stored.id} before={stored.parent} after={stored} />
          </Panel>
        </>
      )}
    </>
  );
}
