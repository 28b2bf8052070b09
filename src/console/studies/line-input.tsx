import { type ReactNode, useId } from "react";
import { immutable, useData } from "../client/use-data.ts";
import { CaseLines } from "../scenarios/grid/queries.ts";
import { Input } from "../ui/fields.tsx";
import { useSettled } from "../ui/use-settled.ts";

const SUGGESTIONS = 30;

interface Props {
  revisionId: string;
  value: string;
  onChange: (name: string) => void;
  /** Left empty, it stands for all lines. */
  allowsAll?: boolean;
}

/** A grid has too many lines for a list to choose from, so the server suggests some as their name or an end is typed. */
export function LineInput({ revisionId, allowsAll, ...field }: Props): ReactNode {
  const id = useId();
  const search = useSettled(field.value);
  const { data } = useData(CaseLines, { id: revisionId, filter: { search }, first: SUGGESTIONS }, immutable);
  return (
    <>
      <Input
        label="Line"
        list={id}
        required={!allowsAll}
        placeholder={allowsAll ? "All" : "Type its name, or a bus"}
        autoComplete="off"
        {...field}
      />
      <datalist id={id}>
        {data?.revision?.case.grid?.lines.nodes.map(({ name, from, to }) => (
          <option key={name} value={name} label={`${from} → ${to}`} />
        ))}
      </datalist>
    </>
  );
}
