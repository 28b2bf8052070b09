import { type KeyboardEvent, type ReactNode, useEffect, useRef, useState } from "react";
import { fixed } from "../text/numbers.ts";

export interface Column<Row> {
  heading: string;
  unit?: string;
  cell: (row: Row) => ReactNode;
  numeric?: boolean;
  /** Makes the column sortable. */
  sortBy?: (row: Row) => number | string;
}

export function numberColumn<Row>(
  heading: string,
  unit: string,
  value: (row: Row) => number,
  decimals = 0,
): Column<Row> {
  return { heading, unit, numeric: true, sortBy: value, cell: (row) => fixed(value(row), decimals) };
}

export function textColumn<Row>(heading: string, value: (row: Row) => string): Column<Row> {
  return { heading, sortBy: value, cell: value };
}

interface Props<Row> {
  label: string;
  rows: readonly Row[];
  columns: Column<Row>[];
  rowKey?: (row: Row) => string | number;
  /** Makes each row's first cell a button that chooses it. */
  choice?: { chosen?: Row; choose: (row: Row) => void };
  /** Scrolls past this height. */
  maxHeight?: number | string;
}

const ROWS_AT_A_TIME = 250;

function compare(a: number | string, b: number | string): number {
  return typeof a === "number" ? a - Number(b) : a.localeCompare(String(b), "en", { numeric: true });
}

/** Rows that can be chosen are one tab stop, within which the arrow keys move. */
function stepThroughRows(event: KeyboardEvent): void {
  const row = (event.target as Element).closest("tr");
  const next = { ArrowUp: row?.previousElementSibling, ArrowDown: row?.nextElementSibling }[event.key];
  const button = next?.querySelector("button");
  if (!button) return;
  event.preventDefault();
  button.focus();
  button.click();
}

export function Table<Row>({ label, rows, columns, rowKey, choice, maxHeight }: Props<Row>): ReactNode {
  const [sort, setSort] = useState<{ column: number; sign: number }>();
  const [limit, setLimit] = useState(ROWS_AT_A_TIME);
  const sortBy = sort && columns[sort.column]?.sortBy;
  const sorted = sortBy ? rows.toSorted((a, b) => sort.sign * compare(sortBy(a), sortBy(b))) : rows;

  // A link may name a row far down.
  const chosenAt = choice?.chosen === undefined ? -1 : sorted.indexOf(choice.chosen);
  const shown = sorted.slice(0, Math.max(limit, chosenAt + 1));
  const tabStop = shown.find((row) => row === choice?.chosen) ?? shown[0];

  // Only the table scrolls to the chosen row, not the page.
  const scroller = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const table = scroller.current!;
    const row = table.querySelector("[aria-pressed=true]")?.closest("tr");
    if (row && row.offsetTop + row.offsetHeight > table.clientHeight)
      table.scrollTop = row.offsetTop - table.clientHeight / 2;
  }, []);

  const headings = columns.map(({ heading, unit, numeric, sortBy }, column) => {
    const sign = sort?.column === column ? sort.sign : 0;
    const text = (
      <>
        {heading} {unit && <small>{unit}</small>}
      </>
    );
    const resort = (): void => setSort({ column, sign: -sign || (numeric ? -1 : 1) });
    return (
      <th
        key={column}
        scope="col"
        className={numeric ? "numeric" : undefined}
        aria-sort={sign === 0 ? undefined : sign > 0 ? "ascending" : "descending"}
      >
        {sortBy ? (
          <button type="button" className="plain" onClick={resort}>
            {text}
          </button>
        ) : (
          text
        )}
      </th>
    );
  });

  return (
    <div ref={scroller} className="table" style={{ maxHeight }}>
      <table aria-label={label} className={choice && "choosable"}>
        <thead>
          <tr>{headings}</tr>
        </thead>
        <tbody onKeyDown={choice && stepThroughRows}>
          {shown.map((row, index) => (
            <tr key={rowKey?.(row) ?? index} onClick={() => choice?.choose(row)}>
              {columns.map(({ cell, numeric }, column) => (
                <td key={column} className={numeric ? "numeric" : undefined}>
                  {choice && column === 0 ? (
                    <button
                      type="button"
                      className="plain"
                      aria-pressed={row === choice.chosen}
                      tabIndex={row === tabStop ? 0 : -1}
                    >
                      {cell(row)}
                    </button>
                  ) : (
                    cell(row)
                  )}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {rows.length > shown.length && (
        <button type="button" className="more" onClick={() => setLimit(shown.length + 4 * ROWS_AT_A_TIME)}>
          Show more ({fixed(rows.length - shown.length)} left)
        </button>
      )}
    </div>
  );
}
