import { type ReactNode, useState } from "react";
import type { Frame } from "../../client/fragments.ts";
import { HorizonChart } from "../../charts/horizon-chart.tsx";
import { beforeAndAfter } from "../../history/differences.tsx";
import { type Measured, unitOf } from "../../runs/limits/limit-text.tsx";
import { Checkbox, Input, Select } from "../../ui/fields.tsx";
import { Form, FormDialog, type Outcome } from "../../ui/form.tsx";
import { Panel } from "../../ui/layout.tsx";
import { WindowFields } from "../../ui/period-select.tsx";
import { Notice } from "../../ui/states.tsx";
import {
  EDITABLE,
  type EditableField,
  type Entry,
  fieldsOf,
  type Item,
  type List,
  patchOf,
  valueAt,
} from "./editable.ts";
import { changedSeries, OPERATIONS, type SeriesChange } from "./series-change.ts";

interface Props extends Frame {
  list: List;
  entry: Entry;
  /** Stores one edit as the next revision. `newName` is the item's name after it. */
  save: (edit: Item, message: string, newName?: string) => Promise<Outcome>;
}

/** The lists whose items may stand in limits. */
const IN_LIMITS: List[] = [
  "thermalUnits",
  "reservoirs",
  "renewables",
  "interchanges",
  "storages",
  "contracts",
  "channels",
  "lines",
  "links",
];

function storedSeries(item: Item, { path, absent }: EditableField, periods: number): number[] | undefined {
  const value = valueAt(item, path) ?? (typeof absent === "string" ? valueAt(item, absent) : absent);
  return typeof value === "number" ? Array<number>(periods).fill(value) : (value as number[] | undefined);
}

interface SeriesProps extends Frame {
  fields: EditableField[];
  item: Item;
  changes: Record<string, SeriesChange>;
  results: Record<string, number[] | string>;
  onChange: (path: string, change: SeriesChange) => void;
}

function SeriesEditor({ fields, item, changes, results, onChange, horizon, money }: SeriesProps): ReactNode {
  const [path, setPath] = useState(
    (fields.find((one) => valueAt(item, one.path) !== undefined) ?? fields[0]).path,
  );
  const field = fields.find((one) => one.path === path)!;
  const unit = field.unit?.replace("$", money) ?? unitOf(item as unknown as Measured);
  const change = changes[path] ?? {
    operation: "set",
    text: "",
    window: { fromPeriod: 1, toPeriod: horizon.periods },
  };
  const update = (part: Partial<SeriesChange>): void => onChange(path, { ...change, ...part });
  const result = results[path];
  const stored = storedSeries(item, field, horizon.periods) ?? null;
  return (
    <>
      <div className="fields ruled">
        <Select
          label="Series"
          value={path}
          options={fields.map((one) => [one.path, `${one.label}${one.path in results ? " (changed)" : ""}`])}
          onChange={setPath}
        />
        <WindowFields horizon={horizon} value={change.window} onChange={(window) => update({ window })} />
        <Select
          label="Change"
          value={change.operation}
          options={Object.entries(OPERATIONS) as [SeriesChange["operation"], string][]}
          onChange={(operation) => update({ operation })}
        />
        <Input
          label={`Value (${change.operation === "scale" ? "%" : unit})`}
          placeholder="One, or paste one a period"
          size={26}
          value={change.text}
          onChange={(text) => update({ text })}
        />
      </div>
      {typeof result === "string" && <Notice tone="warn">{result}</Notice>}
      {stored || Array.isArray(result) ? (
        <HorizonChart
          label="Edited series"
          horizon={horizon}
          quantity={field.label}
          unit={unit}
          scale="fitted"
          series={beforeAndAfter(["Stored", "Edited"], [stored, Array.isArray(result) ? result : null])}
        />
      ) : (
        <p className="note">The case sets no such bound.</p>
      )}
    </>
  );
}

export function ItemForm({ list, entry: { name, key, item }, save, ...frame }: Props): ReactNode {
  const { horizon, money } = frame;
  const [typed, setTyped] = useState<Record<string, string | boolean>>({});
  const [changes, setChanges] = useState<Record<string, SeriesChange>>({});
  const [message, setMessage] = useState("");
  const { kind } = EDITABLE[list];
  const fields = fieldsOf(list, item);
  const ofType = (...types: string[]): EditableField[] => fields.filter(({ type }) => types.includes(type));

  const results = Object.fromEntries(
    ofType("series").flatMap((field) => {
      const change = changes[field.path];
      if (!change?.text.trim()) return [];
      return [
        [field.path, changedSeries(storedSeries(item, field, horizon.periods), change, horizon.periods)],
      ];
    }),
  );
  const values: Item = {};
  for (const { path, type } of fields) {
    const [given, result] = [typed[path], results[path]];
    if (Array.isArray(result))
      values[path] = result.every((value) => value === result[0]) ? [result[0]] : result;
    if (given === undefined) continue;
    const value = type !== "number" ? given : given === "" ? null : Number(given);
    if (value !== (valueAt(item, path) ?? (type === "flag" ? false : null))) values[path] = value;
  }
  const changed = fields.filter(({ path }) => path in values).map(({ label }) => label.toLowerCase());
  const suggested = changed.length > 0 ? `${name}: ${changed.join(", ")}` : "";
  const newName = values.name === undefined ? name : [key.reservoir, values.name].filter(Boolean).join(" · ");

  const remove = (
    <FormDialog
      label="Remove"
      title={`Remove ${name}`}
      action="Remove it"
      send={() =>
        save(
          { [`remove${kind}`]: { ...key, ...(IN_LIMITS.includes(list) && { withTerms: true }) } },
          `Removed ${name}`,
        )
      }
    >
      <p>
        The next revision will not have it{IN_LIMITS.includes(list) && ", in any limit either"}. Earlier ones
        keep it.
      </p>
    </FormDialog>
  );
  return (
    <Panel title={name} tools={remove}>
      <Form
        action="Save as the next revision"
        disabled={changed.length === 0 || Object.values(results).some((result) => typeof result === "string")}
        send={() =>
          save(
            { [`change${kind}`]: { ...key, set: patchOf(values, item) } },
            message.trim() || suggested,
            newName,
          )
        }
      >
        <div className="fields item-fields">
          {ofType("text", "number").map(({ path, label, type, unit, absent }) => (
            <Input
              key={path}
              label={unit ? `${label} (${unit.replace("$", money)})` : label}
              {...(type === "number"
                ? { type, step: "any", placeholder: String(absent ?? "None") }
                : { required: true })}
              value={String(typed[path] ?? valueAt(item, path) ?? "")}
              onChange={(value) => setTyped({ ...typed, [path]: value })}
            />
          ))}
          {ofType("flag").map(({ path, label }) => (
            <Checkbox
              key={path}
              label={label}
              value={Boolean(typed[path] ?? valueAt(item, path))}
              onChange={(value) => setTyped({ ...typed, [path]: value })}
            />
          ))}
        </div>
        <SeriesEditor
          {...{ item, changes, results, ...frame }}
          fields={ofType("series")}
          onChange={(path, change) => setChanges({ ...changes, [path]: change })}
        />
        <Input label="Message" placeholder={suggested} value={message} onChange={setMessage} />
      </Form>
    </Panel>
  );
}
