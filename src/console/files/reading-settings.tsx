import type { ReactNode } from "react";
import type { Enum } from "../client/graphql.ts";
import { Checkbox, Input, Select } from "../ui/fields.tsx";

/** What settles an ambiguous file. Left out, each is read from the file itself. */
export interface Settings {
  decimalSeparator?: Enum<"DecimalSeparator">;
  dateOrder?: Enum<"DateOrder">;
  timeLabels?: Enum<"TimeLabels">;
  encoding?: string;
  /** For a deck. */
  dayOneCorridors?: boolean;
  movingHead?: boolean;
}

interface Props {
  settings: Settings;
  onChange: (settings: Settings) => void;
}

const DETECT = "From the file";

const GRID_SERIES = [
  ["LINE_RATING", "Line ratings (MW)"],
  ["LINE_IN_SERVICE", "Lines in service (0 or 1)"],
  ["LINK_MAX", "Links' max flow (MW)"],
  ["LINK_MIN", "Links' min flow (MW)"],
] as const;

export function SeriesKindSelect({
  hasGrid,
  ...props
}: {
  hasGrid: boolean;
  value: Enum<"SeriesKind">;
  onChange: (kind: Enum<"SeriesKind">) => void;
}): ReactNode {
  return (
    <Select
      label="Series"
      options={[
        ["DEMAND", "Demand (MW)"],
        ["INFLOW", "Inflow (m³/s)"],
        ["RENEWABLE", "Renewables (MW)"],
        ...(hasGrid ? GRID_SERIES : []),
      ]}
      {...props}
    />
  );
}

export function DeckSettings({ settings, onChange }: Props): ReactNode {
  return (
    <div className="fields" role="group" aria-label="For a deck">
      <span className="note checkbox">For a deck:</span>
      <Checkbox
        label="Apply day 2's limits between subsystems on day 1"
        value={settings.dayOneCorridors}
        onChange={(on) => onChange({ ...settings, dayOneCorridors: on || undefined })}
      />
      <Checkbox
        label="Let levels follow volumes (slower)"
        value={settings.movingHead}
        onChange={(on) => onChange({ ...settings, movingHead: on || undefined })}
      />
    </div>
  );
}

export function ReadingSettings({ settings, onChange }: Props): ReactNode {
  return (
    <>
      <Select<Enum<"DecimalSeparator"> | "">
        label="Decimal separator"
        value={settings.decimalSeparator}
        options={[
          ["", DETECT],
          ["COMMA", "Comma: 1.234,5"],
          ["POINT", "Point: 1,234.5"],
        ]}
        onChange={(value) => onChange({ ...settings, decimalSeparator: value || undefined })}
      />
      <Select<Enum<"DateOrder"> | "">
        label="Date order"
        value={settings.dateOrder}
        options={[
          ["", DETECT],
          ["DAY_FIRST", "Day first"],
          ["MONTH_FIRST", "Month first"],
        ]}
        onChange={(value) => onChange({ ...settings, dateOrder: value || undefined })}
      />
      <Select<Enum<"TimeLabels"> | "">
        label="Times mark"
        value={settings.timeLabels}
        options={[
          ["", DETECT],
          ["START", "Each start"],
          ["END", "Each end"],
        ]}
        onChange={(value) => onChange({ ...settings, timeLabels: value || undefined })}
      />
      <Input
        label="Encoding"
        size={12}
        placeholder={DETECT}
        title="Such as utf-8, utf-16le, windows-1252 or macintosh"
        value={settings.encoding}
        onChange={(value) => onChange({ ...settings, encoding: value.trim() || undefined })}
      />
    </>
  );
}
