import type { ReactNode } from "react";
import { matches } from "../text/words.ts";
import { Input } from "./fields.tsx";
import { Panel } from "./layout.tsx";
import { Empty } from "./states.tsx";
import { type Column, Table, textColumn } from "./table.tsx";
import { useAddress } from "./use-address.ts";

interface Props<Item> {
  title: string;
  items: readonly Item[];
  /** Those after the name. */
  columns: Column<Item>[];
  maxHeight?: number | string;
  tools?: ReactNode;
  /** Shows the chosen item. */
  children: (item: Item) => ReactNode;
}

/** A searchable table of at least one named item, beside the one that the address names. */
export function NameList<Item extends { name: string }>(props: Props<Item>): ReactNode {
  const { title, items, columns, maxHeight = "max(420px, 100vh - 340px)", tools, children } = props;
  const [{ name, search = "" }, change] = useAddress();
  const rows = items.filter((item) => matches(item.name, search));
  const chosen = items.find((item) => item.name === name) ?? rows[0] ?? items[0];
  return (
    <div className="columns">
      <Panel
        title={title}
        note={search ? `${rows.length} of ${items.length}` : items.length}
        tools={
          <>
            {tools}
            <Input label="Find" type="search" value={search} onChange={(search) => change({ search })} />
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
            columns={[textColumn("Name", (item) => item.name), ...columns]}
            choice={{ chosen, choose: (item) => change({ name: item.name }) }}
            maxHeight={maxHeight}
          />
        )}
      </Panel>
      <div className="stack">{children(chosen)}</div>
    </div>
  );
}
