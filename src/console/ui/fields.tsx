import { type InputHTMLAttributes, type ReactNode, useId } from "react";
import { words } from "../text/words.ts";

export type Options<Value extends string> = readonly (readonly [Value, string])[];

export function enumOptions<const Value extends string>(values: readonly Value[]): Options<Value> {
  return values.map((value) => [value, words(value)]);
}

export function nameOptions(items: readonly { name: string }[]): Options<string> {
  return items.map(({ name }) => [name, name]);
}

interface FieldProps<Value> {
  label: string;
  value: Value | undefined;
  onChange: (value: Value) => void;
}

interface SelectProps<Value extends string> extends FieldProps<Value> {
  options: Options<Value>;
}

export function Select<Value extends string>({
  label,
  value,
  options,
  onChange,
}: SelectProps<Value>): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <select id={id} value={value ?? ""} onChange={({ target }) => onChange(target.value as Value)}>
        {options.map(([option, text]) => (
          <option key={option} value={option}>
            {text}
          </option>
        ))}
      </select>
    </div>
  );
}

type InputProps = FieldProps<string> & Omit<InputHTMLAttributes<HTMLInputElement>, "value" | "onChange">;

export function Input({ label, value, onChange, ...attributes }: InputProps): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <input id={id} value={value ?? ""} onChange={({ target }) => onChange(target.value)} {...attributes} />
    </div>
  );
}

export function Checkbox({ label, value = false, onChange }: FieldProps<boolean>): ReactNode {
  return (
    <label className="checkbox">
      <input type="checkbox" checked={value} onChange={({ target }) => onChange(target.checked)} />
      {label}
    </label>
  );
}
