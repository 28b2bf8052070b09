import type { ReactNode } from "react";
import { fixed } from "../text/numbers.ts";
import { matches } from "../text/words.ts";
import { Input } from "./fields.tsx";
import { Panel } from "./layout.tsx";
import { Empty } from "./states.tsx";
import { type Column, Table } from "./table.tsx";
import { useAddress } from "./use-address.ts";

interface Props<Item> {
  title: string;
  items: readonly Item[];
  /** Those after the name. */
  columns: Column<Item>[];
  maxHeight?: number | string;
  tools?: ReactNode;
  /** Other names by which a search finds an item. */
  alsoFinds?: (item: Item) => string[];
  /** Leaves most of the width to the chosen item. */
  narrow?: boolean;
  /** Shows the chosen item. */
  children: (item: Item) => ReactNode;
}

/** A searchable table of at least one named item, beside the one that the address names. */
export function NameList<Item extends { name: string }>(props: Props<Item>): ReactNode {
  const {
    title,
    items,
    columns,
    maxHeight = "max(420px, 100vh - 340px)",
    tools,
    alsoFinds,
    narrow,
    children,
  } = props;
  const [{ name, search = "" }, change] = useAddress();
  const rows = items.filter(
    (item) => !search || matches([item.name, ...(alsoFinds?.(item) ?? [])].join(" "), search),
  );
  const chosen = items.find((item) => item.name === name) ?? rows[0] ?? items[0];
  const nameColumn: Column<Item> = {
    heading: "Name",
    sortBy: (item) => item.name,
    cell: (item) => <span className="wraps name">{item.name}</span>,
  };
  return (
    <div className={narrow ? "columns narrow" : "columns"}>
      <Panel
        title={title}
        note={search ? `${fixed(rows.length)} of ${fixed(items.length)}` : fixed(items.length)}
        tools={
          <>
            {tools}
            <Input
              label="Find"
              type="search"
              size={narrow ? 8 : 14}
              value={search}
              onChange={(search) => change({ search })}
            />
          </>
        }
      >
        {rows.length === 0 ? (
          <Empty title="No name matches" />
        ) : (
          <Table<Item>
            label={title}
            rows={rows}
            rowKey={(item) => item.name}
            columns={[nameColumn, ...columns]}
            choice={{ chosen, choose: (item) => change({ name: item.name }) }}
            maxHeight={maxHeight}
          />
        )}
      </Panel>
      <div className="stack">{children(chosen)}</div>
    </div>
  );
}
