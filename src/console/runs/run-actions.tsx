import { type ReactNode, useState } from "react";
import { useLocation } from "wouter";
import { type Enum, graphql } from "../client/graphql.ts";
import { client } from "../client/http.ts";
import { ProblemFields } from "../files/problems.tsx";
import { DAY_MINUTES, edgeLabel, type Horizon, lengthOf, periodsInFirstDay } from "../text/horizon.ts";
import { Input, Select } from "../ui/fields.tsx";
import { FormDialog, type Outcome, tagChanges } from "../ui/form.tsx";
import type { Run } from "./run-query.ts";

const TagRun = graphql(`
  mutation TagRun($id: ID!, $add: [String!]!, $remove: [String!]!) {
    tagRun(id: $id, add: $add, remove: $remove) {
      id
    }
  }
`);

const RollScenario = graphql(
  `
    mutation RollScenario($runId: ID!, $fromPeriod: Int!, $extension: SeriesExtension, $name: String!) {
      rollScenario(runId: $runId, fromPeriod: $fromPeriod, extension: $extension, name: $name) {
        scenario {
          id
        }
        problems {
          ...ProblemFields
        }
      }
    }
  `,
  [ProblemFields],
);

export function TagDialog({ run: { id, number, tags } }: { run: Run }): ReactNode {
  const [text, setText] = useState("");
  return (
    <FormDialog
      label="Tag"
      title={`Tag run ${number}`}
      action="Save tags"
      onOpen={() => setText(tags.join(", "))}
      send={() => client.mutation(TagRun, { id, ...tagChanges(tags, text) })}
    >
      <Input label="Tags, separated by commas" placeholder="official" value={text} onChange={setText} />
      <p className="note">The change goes into the audit log, and the tags into each downloaded summary.</p>
    </FormDialog>
  );
}

/** The longest name that the server takes. */
const NAME_LENGTH = 200;

export function RollDialog({ run, horizon }: { run: Run; horizon: Horizon }): ReactNode {
  const [, navigate] = useLocation();
  const [done, setDone] = useState(periodsInFirstDay(horizon));
  const holdsDay = lengthOf(horizon) >= DAY_MINUTES;
  const [chosen, setExtension] = useState<Enum<"SeriesExtension"> | "">(
    holdsDay ? "REPEAT_LAST_DAY" : "HOLD_LAST",
  );
  const [givenName, setName] = useState<string>();
  const isAtEnd = done === horizon.periods;
  const extension = chosen || (isAtEnd ? "HOLD_LAST" : "");
  const stem = run.scenario.name.replace(/, from .*$/, "").slice(0, NAME_LENGTH - 30);
  const name = givenName ?? `${stem}, from ${edgeLabel(horizon, done)}`;

  async function send(): Promise<Outcome> {
    const variables = { runId: run.id, fromPeriod: done + 1, extension: extension || null, name };
    const { data, error } = await client.mutation(RollScenario, variables);
    const { scenario, problems } = data?.rollScenario ?? {};
    if (scenario) navigate(`/scenarios/${scenario.id}`);
    return { problems, error };
  }

  return (
    <FormDialog
      label="Roll on"
      title={`Roll on from run ${run.number}`}
      action="Make the scenario"
      send={send}
    >
      <div className="fields paired">
        <Select
          label="Start at"
          value={String(done)}
          options={Array.from({ length: horizon.periods }, (_, t) => [
            String(t + 1),
            edgeLabel(horizon, t + 1),
          ])}
          onChange={(value) => setDone(Number(value))}
        />
        <Select
          label="Past the old end"
          value={extension}
          options={[
            ...(holdsDay ? [["REPEAT_LAST_DAY", "Repeat the last day"] as const] : []),
            ["HOLD_LAST", "Hold the last values"],
            ...(isAtEnd ? [] : [["", "Stop there"] as const]),
          ]}
          onChange={setExtension}
        />
      </div>
      <Input label="Name" required maxLength={NAME_LENGTH} value={name} onChange={setName} />
      <p className="note">
        The new scenario starts from this schedule's volumes, travelling water, stored energy and unit states.
        It keeps the forecasts and the future cost: load new ones before you rely on it.
      </p>
    </FormDialog>
  );
}
