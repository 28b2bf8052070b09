import { type FormEvent, type ReactNode, useState } from "react";
import { useMutation } from "urql";
import { useLocation } from "wouter";
import { describeError } from "../client/http.ts";
import { type Enum, graphql, type VariablesOf } from "../client/graphql.ts";
import { useData } from "../client/use-data.ts";
import { useCaller } from "../shell/session.tsx";
import { share } from "../text/numbers.ts";
import { Checkbox, enumOptions, Input, Select } from "../ui/fields.tsx";
import { splitTags } from "../ui/form.tsx";
import { Panel } from "../ui/layout.tsx";
import { Notice } from "../ui/states.tsx";

const StartRun = graphql(`
  mutation StartRun(
    $id: ID!
    $revision: Int!
    $options: SolveOptions!
    $tags: [String!]
    $from: ID
    $key: String!
  ) {
    startRun(
      scenarioId: $id
      revision: $revision
      options: $options
      tags: $tags
      startFromRunId: $from
      idempotencyKey: $key
    ) {
      id
    }
  }
`);

const EarlierRuns = graphql(`
  query EarlierRuns($id: ID!) {
    runs(filter: { scenarioId: $id, status: [SUCCEEDED] }, first: 20) {
      nodes {
        id
        number
      }
    }
  }
`);

const initial = {
  gapPercent: "0.1",
  timeLimitSeconds: "600",
  recovery: "DIVING" as Enum<"RecoveryMethod">,
  recoveryStart: "CONVEXIFIED" as Enum<"RecoveryStart">,
  tolerancePercent: "1",
  stopWhenStalled: true,
  relaxZonesInDual: false,
  from: "",
  tags: "",
};

type Form = typeof initial;

function optionsOf(form: Form): VariablesOf<typeof StartRun>["options"] {
  const { recovery, recoveryStart, stopWhenStalled, relaxZonesInDual } = form;
  return {
    gap: share(form.gapPercent),
    timeLimitSeconds: Number(form.timeLimitSeconds),
    stopWhenStalled,
    recovery,
    relaxZonesInDual,
    ...(recovery === "AUGMENTED_LAGRANGIAN" && {
      recoveryStart,
      recoveryTolerance: share(form.tolerancePercent),
    }),
  };
}

/** Not `crypto.randomUUID`, which a page served over plain HTTP lacks. */
const newKey = (): string => `console-${crypto.getRandomValues(new Uint32Array(4)).join("-")}`;

export function RunForm({ scenarioId: id, revision }: { scenarioId: string; revision: number }): ReactNode {
  // The same form sent twice, as after a lost answer, starts one run.
  const [{ key, ...form }, setForm] = useState(() => ({ ...initial, key: newKey() }));
  const [{ fetching, error }, startRun] = useMutation(StartRun);
  const earlier = useData(EarlierRuns, { id }).data?.runs.nodes ?? [];
  const [, navigate] = useLocation();
  const { mayOperate } = useCaller();

  function bind<Name extends keyof Form>(
    name: Name,
  ): { value: Form[Name]; onChange: (value: Form[Name]) => void } {
    return { value: form[name], onChange: (value) => setForm({ ...form, [name]: value, key: newKey() }) };
  }

  async function submit(event: FormEvent): Promise<void> {
    event.preventDefault();
    const tags = splitTags(form.tags);
    const from = form.from || undefined;
    const { data } = await startRun({
      id,
      revision,
      options: optionsOf(form),
      tags,
      from,
      key: `${key}-${revision}`,
    });
    if (data) navigate(`/runs/${data.startRun.id}/progress`);
  }

  const number = { type: "number", step: "any", min: 0, required: true };
  return (
    <Panel title="Start a run" note={`of revision ${revision}`}>
      {mayOperate ? (
        <form className="form" onSubmit={submit}>
          <div className="fields paired">
            <Input label="Target gap (%)" {...number} max={100} {...bind("gapPercent")} />
            <Input label="Time limit (s)" {...number} {...bind("timeLimitSeconds")} />
            <Select
              label="Recovery"
              options={enumOptions(["DIVING", "AUGMENTED_LAGRANGIAN"])}
              {...bind("recovery")}
            />
            <Select
              label="Starting prices"
              options={[
                ["", "Afresh"],
                ...earlier.map((run) => [run.id, `Those of run ${run.number}`] as const),
              ]}
              {...bind("from")}
            />
            {form.recovery === "AUGMENTED_LAGRANGIAN" && (
              <>
                <Input label="Recovery tolerance (%)" {...number} max={100} {...bind("tolerancePercent")} />
                <Select
                  label="Starting point"
                  options={enumOptions(["CONVEXIFIED", "LAST"])}
                  {...bind("recoveryStart")}
                />
              </>
            )}
          </div>
          <Input label="Tags, separated by commas" {...bind("tags")} />
          <Checkbox label="Stop when the search stalls" {...bind("stopWhenStalled")} />
          <Checkbox label="Ignore forbidden zones in the dual stage" {...bind("relaxZonesInDual")} />
          {error && <Notice tone="bad">{describeError(error)}</Notice>}
          <button className="primary" disabled={fetching}>
            Start run
          </button>
        </form>
      ) : (
        <p className="note padded">Starting a run needs a key with the operator role.</p>
      )}
    </Panel>
  );
}
