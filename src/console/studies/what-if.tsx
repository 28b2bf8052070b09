import { type ReactNode, useState } from "react";
import { useLocation } from "wouter";
import type { RevisionView } from "../client/fragments.ts";
import { type Enum, graphql, type ResultOf } from "../client/graphql.ts";
import { client } from "../client/http.ts";
import { immutable, useData } from "../client/use-data.ts";
import { ProblemFields } from "../files/problems.tsx";
import { SeriesKindSelect } from "../files/reading-settings.tsx";
import { type FileInput, Upload } from "../files/upload.tsx";
import { useCaller } from "../shell/session.tsx";
import type { Horizon } from "../text/horizon.ts";
import { counted, share } from "../text/numbers.ts";
import { Checkbox, Input, Select } from "../ui/fields.tsx";
import { Form, type Outcome } from "../ui/form.tsx";
import { Panel } from "../ui/layout.tsx";
import { WindowFields } from "../ui/period-select.tsx";
import { Loaded } from "../ui/states.tsx";
import { useAddress } from "../ui/use-address.ts";
import { LineInput } from "./line-input.tsx";
import { StudyList } from "./study-list.tsx";
import { KINDS, type Names, newWhatIf, variationsOf, type WhatIf as Row } from "./what-ifs.ts";

const ItemNames = graphql(`
  query ItemNames($id: ID!) {
    revision(id: $id) {
      case {
        subsystems {
          name
        }
        reservoirs {
          name
          plant {
            subsystem
          }
        }
        renewables {
          name
        }
        interchanges {
          from
          to
        }
        thermalUnits {
          name
          configurationOf
        }
        limits {
          name
        }
        grid {
          lines(first: 1) {
            nodes {
              name
            }
          }
          links {
            name
          }
        }
      }
    }
  }
`);

const StartStudy = graphql(`
  mutation StartStudy(
    $scenarioId: ID!
    $revision: Int!
    $name: String!
    $options: SolveOptions!
    $variations: [Variation!]!
  ) {
    startStudy(
      scenarioId: $scenarioId
      revision: $revision
      name: $name
      options: $options
      variations: $variations
    ) {
      id
    }
  }
`);

const StartForecastStudy = graphql(
  `
    mutation StartForecastStudy(
      $scenarioId: ID!
      $revision: Int!
      $name: String!
      $options: SolveOptions!
      $kind: SeriesKind!
      $file: FileInput!
    ) {
      startForecastStudy(
        scenarioId: $scenarioId
        revision: $revision
        name: $name
        options: $options
        kind: $kind
        file: $file
      ) {
        study {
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

function namesOf(system: NonNullable<ResultOf<typeof ItemNames>["revision"]>["case"]): Names {
  const sorted = (items: { name: string }[]): string[] =>
    items.map(({ name }) => name).sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
  return {
    subsystems: system.subsystems.map(({ name }) => name),
    reservoirs: sorted(system.reservoirs),
    plants: sorted(system.reservoirs.filter(({ plant }) => plant)),
    renewables: sorted(system.renewables),
    interchanges: system.interchanges.map(({ from, to }) => `${from} → ${to}`),
    thermalUnits: sorted(
      [...new Set(system.thermalUnits.map((unit) => unit.configurationOf ?? unit.name))].map((name) => ({
        name,
      })),
    ),
    limits: sorted(system.limits),
    lines: sorted(system.grid?.lines.nodes ?? []),
    links: sorted(system.grid?.links ?? []),
  };
}

interface RowProps {
  revisionId: string;
  row: Row;
  number: number;
  names: Names;
  horizon: Horizon;
  onChange: (row: Row) => void;
  onRemove?: () => void;
}

function RowFields({ revisionId, row, number, names, horizon, onChange, onRemove }: RowProps): ReactNode {
  const { list, noun, allowsAll, amount, timeless } = KINDS[row.kind];
  const kinds = (Object.keys(KINDS) as Row["kind"][]).filter((kind) => names[KINDS[kind].list].length > 0);
  return (
    <div className="fields what-if" role="group" aria-label={`Variation ${number}`}>
      <Select
        label="What"
        value={row.kind}
        options={kinds.map((kind) => [kind, KINDS[kind].label])}
        onChange={(kind) => onChange(newWhatIf(kind, names, row.window))}
      />
      {list === "lines" ? (
        <LineInput
          {...{ revisionId, allowsAll }}
          value={row.item}
          onChange={(item) => onChange({ ...row, item })}
        />
      ) : (
        <Select
          label={noun}
          value={row.item}
          options={[
            ...(allowsAll ? [["", "All"] as const] : []),
            ...names[list].map((name) => [name, name] as const),
          ]}
          onChange={(item) => onChange({ ...row, item })}
        />
      )}
      {amount ? (
        <Input
          label={amount.label}
          type="number"
          min={amount.min}
          step={amount.step}
          placeholder={amount.placeholder}
          required={!amount.placeholder}
          value={row.amount}
          onChange={(amount) => onChange({ ...row, amount })}
        />
      ) : (
        <span />
      )}
      {!timeless && (
        <WindowFields
          horizon={horizon}
          value={row.window}
          onChange={(window) => onChange({ ...row, window })}
        />
      )}
      {onRemove && (
        <button type="button" onClick={onRemove}>
          Remove
        </button>
      )}
    </div>
  );
}

type Props = RevisionView & { scenarioId: string; revision: number };

function Forms({ names, horizon, scenarioId, revision, revisionId }: Props & { names: Names }): ReactNode {
  const [{ lift, line }] = useAddress();
  const whole = { fromPeriod: 1, toPeriod: horizon.periods };
  const [rows, setRows] = useState(() => {
    if (lift && names.limits.includes(lift)) return [newWhatIf("lift", names, whole, lift)];
    return [
      line && names.lines[0]
        ? newWhatIf("lineOutage", names, whole, line)
        : newWhatIf("demand", names, whole),
    ];
  });
  const [together, setTogether] = useState(false);
  const [name, setName] = useState("");
  const [gapPercent, setGap] = useState("0.1");
  const [seconds, setSeconds] = useState("600");
  const [kind, setKind] = useState<Enum<"SeriesKind">>(names.renewables.length > 0 ? "RENEWABLE" : "DEMAND");
  const [, navigate] = useLocation();

  const variations = variationsOf(rows, horizon, together);
  const suggested =
    variations[1].name.slice(0, 180) + (rows.length > 1 ? `, and ${rows.length - 1} more` : "");
  const shared = {
    scenarioId,
    revision,
    options: { gap: share(gapPercent), timeLimitSeconds: Number(seconds), stopWhenStalled: true },
  };

  async function start(): Promise<Outcome> {
    const { data, error } = await client.mutation(StartStudy, {
      ...shared,
      name: name.trim() || suggested,
      variations,
    });
    if (data) navigate(`/studies/${data.startStudy.id}`);
    return { error };
  }

  async function upload(file: FileInput): Promise<Outcome> {
    const { data, error } = await client.mutation(StartForecastStudy, {
      ...shared,
      name: name.trim() || file.name,
      kind,
      file,
    });
    const { study, problems } = data?.startForecastStudy ?? {};
    if (study) navigate(`/studies/${study.id}`);
    return { problems, error };
  }

  const number = { type: "number", step: "any", min: 0, required: true };
  return (
    <div className="columns with-aside">
      <Panel
        title="What if?"
        note={`Each row is one run, beside revision ${revision} as it is. The scenario does not change.`}
      >
        <Form action={`Start ${counted(variations.length, "run")}`} send={start}>
          {rows.map((row, i) => (
            <RowFields
              key={i}
              {...{ row, names, horizon, revisionId }}
              number={i + 1}
              onChange={(changed) => setRows(rows.with(i, changed))}
              onRemove={rows.length > 1 ? () => setRows(rows.toSpliced(i, 1)) : undefined}
            />
          ))}
          <div className="actions">
            <button type="button" onClick={() => setRows([...rows, newWhatIf("demand", names, whole)])}>
              Add a variation
            </button>
            {rows.length > 1 && (
              <Checkbox label="Also run them all together" value={together} onChange={setTogether} />
            )}
          </div>
          <div className="fields ruled">
            <Input
              label="Name of the study"
              size={40}
              maxLength={200}
              placeholder={suggested}
              value={name}
              onChange={setName}
            />
            <Input label="Target gap (%)" {...number} max={100} value={gapPercent} onChange={setGap} />
            <Input label="Time limit of a run (s)" {...number} value={seconds} onChange={setSeconds} />
          </div>
        </Form>
      </Panel>
      <Panel title="Several forecasts" note="One run for each">
        <Upload
          label="Drop a CSV of forecasts here, or choose one"
          hint="A period column, a forecast column, and a column for each item"
          fields={
            <SeriesKindSelect
              hasGrid={names.lines.length + names.links.length > 0}
              value={kind}
              onChange={setKind}
            />
          }
          send={upload}
        />
      </Panel>
    </div>
  );
}

export function WhatIf({ archived, ...props }: Props & { archived: boolean }): ReactNode {
  const names = useData(ItemNames, { id: props.revisionId }, immutable);
  const { mayOperate } = useCaller();
  return (
    <>
      {!mayOperate && <p className="note">Starting a study needs a key with the operator role.</p>}
      {mayOperate && !archived && (
        <Loaded from={names}>{({ revision }) => <Forms {...props} names={namesOf(revision!.case)} />}</Loaded>
      )}
      <StudyList scenarioId={props.scenarioId} />
    </>
  );
}
