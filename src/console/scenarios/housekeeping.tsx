import { type ReactNode, useState } from "react";
import { useLocation } from "wouter";
import { graphql } from "../client/graphql.ts";
import { client } from "../client/http.ts";
import { ProblemFields } from "../files/problems.tsx";
import { useCaller } from "../shell/session.tsx";
import { Input } from "../ui/fields.tsx";
import { FormDialog, type Outcome, tagChanges } from "../ui/form.tsx";

const Refile = graphql(`
  mutation Refile(
    $id: ID!
    $name: String
    $description: String
    $add: [String!]!
    $remove: [String!]!
    $renamed: Boolean!
    $tagged: Boolean!
  ) {
    updateScenario(id: $id, name: $name, description: $description) @include(if: $renamed) {
      id
    }
    tagScenario(id: $id, add: $add, remove: $remove) @include(if: $tagged) {
      id
    }
  }
`);

const Clone = graphql(`
  mutation Clone($id: ID!, $revision: Int!, $name: String!) {
    cloneScenario(id: $id, revision: $revision, name: $name) {
      id
    }
  }
`);

const Archive = graphql(`
  mutation Archive($id: ID!) {
    archiveScenario(id: $id) {
      id
    }
  }
`);

const Restore = graphql(`
  mutation Restore($id: ID!) {
    restoreScenario(id: $id) {
      id
    }
  }
`);

const Revert = graphql(
  `
    mutation Revert($scenarioId: ID!, $baseRevision: Int!, $toRevision: Int!) {
      revertScenario(scenarioId: $scenarioId, baseRevision: $baseRevision, toRevision: $toRevision) {
        problems {
          ...ProblemFields
        }
      }
    }
  `,
  [ProblemFields],
);

interface Filed {
  id: string;
  name: string;
  description: string | null;
  tags: string[];
  archivedAt: string | null;
}

function Rename({ scenario }: { scenario: Filed }): ReactNode {
  const stored = {
    name: scenario.name,
    description: scenario.description ?? "",
    tags: scenario.tags.join(", "),
  };
  const [form, setForm] = useState(stored);
  const { name, description } = form;
  const renamed = name !== stored.name || description !== stored.description;
  const tags = tagChanges(scenario.tags, form.tags);
  const tagged = tags.add.length + tags.remove.length > 0;
  return (
    <FormDialog
      label="Rename"
      title="Name, description and tags"
      action="Save"
      disabled={!renamed && !tagged}
      onOpen={() => setForm(stored)}
      send={() =>
        client.mutation(Refile, {
          id: scenario.id,
          name,
          description: description || null,
          ...tags,
          renamed,
          tagged,
        })
      }
    >
      <Input label="Name" required value={name} onChange={(name) => setForm({ ...form, name })} />
      <Input
        label="Description"
        value={description}
        onChange={(description) => setForm({ ...form, description })}
      />
      <Input
        label="Tags, separated by commas"
        value={form.tags}
        onChange={(tags) => setForm({ ...form, tags })}
      />
    </FormDialog>
  );
}

function CloneDialog({
  scenario: { id, name: original },
  revision,
}: {
  scenario: Filed;
  revision: number;
}): ReactNode {
  const [name, setName] = useState("");
  const [, navigate] = useLocation();
  async function send(): Promise<Outcome> {
    const { data, error } = await client.mutation(Clone, { id, revision, name });
    if (data) navigate(`/scenarios/${data.cloneScenario.id}`);
    return { error };
  }
  return (
    <FormDialog
      label="Clone"
      title={`Clone revision ${revision}`}
      action="Make the copy"
      onOpen={() => setName(`${original}, copy`)}
      send={send}
    >
      <Input label="Name" required value={name} onChange={setName} />
    </FormDialog>
  );
}

export function Housekeeping({ scenario, revision }: { scenario: Filed; revision: number }): ReactNode {
  const { mayOperate, role } = useCaller();
  const { id, name, archivedAt } = scenario;
  if (!mayOperate) return null;
  return (
    <>
      <Rename scenario={scenario} />
      <CloneDialog scenario={scenario} revision={revision} />
      {role === "ADMIN" && archivedAt && (
        <FormDialog
          label="Restore"
          title={`Restore ${name}`}
          action="Restore it"
          send={() => client.mutation(Restore, { id })}
        >
          <p>It returns to the list, and takes changes and runs again.</p>
        </FormDialog>
      )}
      {role === "ADMIN" && !archivedAt && (
        <FormDialog
          label="Archive"
          title={`Archive ${name}`}
          action="Archive it"
          send={() => client.mutation(Archive, { id })}
        >
          <p>It leaves the list and takes no more changes or runs. Its runs stay, and it can be restored.</p>
        </FormDialog>
      )}
    </>
  );
}

export function GoBack(props: { scenarioId: string; baseRevision: number; toRevision: number }): ReactNode {
  const { scenarioId, baseRevision, toRevision } = props;
  const [, navigate] = useLocation();
  if (!useCaller().mayOperate) return null;
  return (
    <FormDialog
      label={`Go back to revision ${toRevision}`}
      title={`Go back to revision ${toRevision}`}
      action="Go back"
      send={() =>
        client
          .mutation(Revert, props)
          .then(({ data, error }) => ({ problems: data?.revertScenario.problems, error }))
      }
      onDone={() => navigate(`/scenarios/${scenarioId}/revisions`)}
    >
      <p>Its case becomes revision {baseRevision + 1}. The revisions in between stay in the history.</p>
    </FormDialog>
  );
}
