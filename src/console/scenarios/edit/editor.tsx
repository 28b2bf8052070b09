import { type ReactNode, useMemo, useState } from "react";
import { Link } from "wouter";
import type { RevisionView } from "../../client/fragments.ts";
import { graphql, type VariablesOf } from "../../client/graphql.ts";
import { client } from "../../client/http.ts";
import { immutable, useData } from "../../client/use-data.ts";
import { ProblemFields } from "../../files/problems.tsx";
import { useCaller } from "../../shell/session.tsx";
import { Select } from "../../ui/fields.tsx";
import type { Outcome } from "../../ui/form.tsx";
import { NameList } from "../../ui/name-list.tsx";
import { Loaded, Notice } from "../../ui/states.tsx";
import { useAddress } from "../../ui/use-address.ts";
import { EDITABLE, editsFor, entriesOf, type Item, type List } from "./editable.ts";
import { ItemForm } from "./item-form.tsx";

const CaseDocument = graphql(`
  query CaseDocument($id: ID!) {
    revision(id: $id) {
      number
      document
    }
  }
`);

const EditScenario = graphql(
  `
    mutation EditScenario(
      $scenarioId: ID!
      $baseRevision: Int!
      $message: String!
      $edits: [ScenarioEdit!]!
    ) {
      editScenario(scenarioId: $scenarioId, baseRevision: $baseRevision, message: $message, edits: $edits) {
        revision {
          number
          message
        }
        problems {
          ...ProblemFields
        }
      }
    }
  `,
  [ProblemFields],
);

export function Editor({
  scenarioId,
  revisionId,
  horizon,
  money,
}: RevisionView & { scenarioId: string }): ReactNode {
  const loading = useData(CaseDocument, { id: revisionId }, immutable);
  const { document, number } = loading.data?.revision ?? {};
  const source = useMemo(() => JSON.parse(document ?? "{}") as Item, [document]);
  const entries = useMemo(
    () => new Map((Object.keys(EDITABLE) as List[]).map((list) => [list, entriesOf(source, list)])),
    [source],
  );
  const [address, change] = useAddress();
  const [stored, setStored] = useState<{ number: number | null; message: string } | null>();
  if (!useCaller().mayOperate) return <p className="note">Editing needs a key with the operator role.</p>;

  const lists = [...entries.keys()].filter((list) => entries.get(list)!.length > 0);
  const list = lists.find((one) => one === address.list) ?? "subsystems";

  async function save(edit: Item, message: string, name?: string): Promise<Outcome> {
    const edits = editsFor(edit, source) as VariablesOf<typeof EditScenario>["edits"];
    // The revision on show, which may be behind the newest: the server then refuses, and overwrites nothing.
    const { data, error } = await client.mutation(EditScenario, {
      scenarioId,
      baseRevision: number!,
      message,
      edits,
    });
    const { revision, problems } = data?.editScenario ?? {};
    setStored(revision);
    if (revision) change({ name, revision: undefined });
    return { problems, error };
  }

  const pick = (
    <Select
      label="Kind"
      value={list}
      options={lists.map((one) => [one, EDITABLE[one].label])}
      onChange={(list) => change({ list, name: undefined, search: undefined })}
    />
  );
  return (
    <Loaded from={loading}>
      {() => (
        <>
          {stored && (
            <Notice tone="good" title={`Stored as revision ${stored.number}.`}>
              {stored.message} · <Link href={`/scenarios/${scenarioId}/revisions`}>See what changed</Link>
            </Notice>
          )}
          <NameList
            title="Items"
            items={entries.get(list)!}
            columns={[]}
            tools={pick}
            alsoFinds={({ item }) => (list === "lines" ? [String(item.from), String(item.to)] : [])}
            narrow
            maxHeight="max(420px, 100vh - 260px)"
          >
            {(entry) => (
              <ItemForm key={`${number}/${list}/${entry.name}`} {...{ list, entry, save, horizon, money }} />
            )}
          </NameList>
        </>
      )}
    </Loaded>
  );
}
