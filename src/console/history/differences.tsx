import { type ReactNode, useState } from "react";
import { graphql, type ResultOf } from "../client/graphql.ts";
import { HorizonChart } from "../charts/horizon-chart.tsx";
import type { Series } from "../charts/plot.ts";
import type { Horizon } from "../text/horizon.ts";
import { NONE, ranges } from "../text/numbers.ts";
import { words } from "../text/words.ts";
import { Empty } from "../ui/states.tsx";
import { Table } from "../ui/table.tsx";

export const DifferenceFields = graphql(`
  fragment DifferenceFields on Difference {
    kind
    path
    before
    after
    beforeValues
    afterValues
    periods
  }
`);

type Difference = ResultOf<typeof DifferenceFields>;

const BRIEF_LENGTH = 60;
const unitsBySuffix = { Mw: "MW", M3s: "m³/s", Hm3: "hm³", Mwh: "MWh" };

const placeOf = ({ path }: Difference): string => path.join(" › ");

export function beforeAndAfter(names: readonly string[], values: (readonly number[] | null)[]): Series[] {
  const looks = [{ color: "var(--text)", look: "dashed" }, { color: "var(--hydro)" }] as const;
  return values.flatMap((one, i) => (one ? { name: names[i], values: one, ...looks[i] } : []));
}

/** Of a series, only the periods that differ. */
function textOf(json: string | null, values: number[] | null, periods: number[] | null): string | null {
  if (!values?.length) return json;
  const shown = periods && values.length > 1 ? periods.map((period) => values[period - 1]) : values;
  return shown.map((value) => (value === undefined ? NONE : Number(value.toPrecision(12)))).join(", ");
}

function Value({ text }: { text: string | null }): ReactNode {
  if (text === null) return NONE;
  if (text.length <= BRIEF_LENGTH) return <code className="wraps">{text}</code>;
  return (
    <details>
      <summary>
        <code>{/^.{0,28}(?=,)/.exec(text)?.[0].concat(", ") ?? text.slice(0, 24)}…</code>
      </summary>
      <code className="wraps">{text}</code>
    </details>
  );
}

interface Props {
  differences: readonly Difference[];
  /** What the two sides are called. */
  sides: readonly [string, string];
  horizon: Horizon;
}

function SeriesChange({
  change,
  sides,
  horizon,
}: Omit<Props, "differences"> & { change: Difference }): ReactNode {
  const field = change.path.at(-1)!;
  const unit = Object.entries(unitsBySuffix).find(([suffix]) => field.endsWith(suffix))?.[1] ?? "units";
  // One number stands for every period.
  const values = [change.beforeValues, change.afterValues].map((one) =>
    one?.length === 1 ? Array<number>(horizon.periods).fill(one[0]) : one,
  );
  if (values.some((one) => one?.length !== horizon.periods)) return null;
  const series = beforeAndAfter(sides, values);
  const place = placeOf(change);
  return (
    <HorizonChart
      label={place}
      horizon={horizon}
      quantity={place}
      unit={unit}
      series={series}
      scale="fitted"
    />
  );
}

export function Differences({ differences, sides, horizon }: Props): ReactNode {
  const [place, choose] = useState<string>();
  if (differences.length === 0) return <Empty title="No differences" />;
  const series = differences.filter(({ periods }) => periods);
  const chosen = differences.find((one) => placeOf(one) === place) ?? series[0];
  return (
    <>
      <Table
        label="Differences"
        rows={differences}
        maxHeight={400}
        choice={series[0] && { chosen, choose: (one) => choose(placeOf(one)) }}
        columns={[
          { heading: "Field", cell: (one) => <span className="wraps place">{placeOf(one)}</span> },
          {
            heading: "Change",
            cell: ({ kind, periods }) => (
              <div className="wraps">
                {periods ? `Period${periods[1] ? "s" : ""} ${ranges(periods)}` : words(kind)}
              </div>
            ),
          },
          {
            heading: sides[0],
            cell: (one) => <Value text={textOf(one.before, one.beforeValues, one.periods)} />,
          },
          {
            heading: sides[1],
            cell: (one) => <Value text={textOf(one.after, one.afterValues, one.periods)} />,
          },
        ]}
      />
      {chosen?.periods && <SeriesChange change={chosen} sides={sides} horizon={horizon} />}
    </>
  );
}
