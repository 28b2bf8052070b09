import type { ReactNode } from "react";
import type { ResultOf } from "../client/graphql.ts";
import type { Loading } from "../client/use-data.ts";
import { fixed } from "../text/numbers.ts";
import { Input } from "./fields.tsx";
import { Panel } from "./layout.tsx";
import { type PageFields, Pager, useListing } from "./paging.tsx";
import { Empty, Loaded } from "./states.tsx";
import { type Column, Table } from "./table.tsx";
import { useAddress } from "./use-address.ts";
import { useSettled } from "./use-settled.ts";

interface Page<Item> {
  totalCount: number;
  nodes: Item[];
  pageInfo: ResultOf<typeof PageFields>;
}

interface Props<Data, Item> {
  title: string;
  from: Loading<Data>;
  pageOf: (data: Data) => Page<Item>;
  columns: Column<Item>[];
  tools?: ReactNode;
  /** Shows the chosen item, which need not be on the page. */
  children: (name: string) => ReactNode;
}

/** As `NameList`, for thousands of items: the server searches, orders and pages them. */
export function SearchedList<Data, Item extends { name: string }>(props: Props<Data, Item>): ReactNode {
  const { title, from, pageOf, columns, tools, children } = props;
  const { filters, filter } = useListing();
  const [, change] = useAddress();
  const page = from.data && pageOf(from.data);
  const name = filters.name ?? page?.nodes[0]?.name;
  const shown = useSettled(name) ?? name;
  const find = (
    <Input
      label="Find"
      type="search"
      size={12}
      value={filters.search}
      onChange={(search) => filter({ search, name: undefined })}
    />
  );
  return (
    <div className="columns">
      <Panel
        title={title}
        note={page && fixed(page.totalCount)}
        tools={
          <>
            {tools}
            {find}
          </>
        }
      >
        <div aria-busy={from.fetching}>
          <Loaded from={from}>
            {() =>
              page?.nodes[0] ? (
                <>
                  <Table<Item>
                    label={title}
                    rows={page.nodes}
                    rowKey={(item) => item.name}
                    columns={columns}
                    choice={{
                      chosen: page.nodes.find((item) => item.name === name),
                      choose: (item) => change({ name: item.name }),
                    }}
                    maxHeight="max(420px, 100vh - 340px)"
                  />
                  <Pager of={page} labels={["Previous", "Next"]} />
                </>
              ) : (
                <Empty title="Nothing matches" />
              )
            }
          </Loaded>
        </div>
      </Panel>
      <div className="stack">{shown !== undefined && children(shown)}</div>
    </div>
  );
}
