import type { ReactNode } from "react";
import { immutable, useData } from "../../client/use-data.ts";
import { spanText } from "../../runs/limits/limit-text.tsx";
import { fixed } from "../../text/numbers.ts";
import { enumOptions, Select } from "../../ui/fields.tsx";
import { Panel, Stat } from "../../ui/layout.tsx";
import { useListing } from "../../ui/paging.tsx";
import { Empty, Loaded } from "../../ui/states.tsx";
import { Table, textColumn } from "../../ui/table.tsx";
import { Buses } from "./buses.tsx";
import { type GridView, Lines } from "./lines.tsx";
import { GridSize } from "./queries.ts";

export function Grid(view: Omit<GridView, "pick">): ReactNode {
  const size = useData(GridSize, { id: view.revisionId }, immutable);
  const { filters, filter } = useListing();
  const list = filters.list === "lines" ? "lines" : "buses";
  const pick = (
    <Select
      label="List"
      value={list}
      options={enumOptions(["buses", "lines"])}
      onChange={(list) => filter({ list, name: undefined })}
    />
  );
  return (
    <Loaded from={size}>
      {({ revision }) => {
        const grid = revision?.case.grid;
        if (!grid) return <Empty title="This case has no grid" />;
        const { busCount, lineCount, overloadCost, links } = grid;
        return (
          <>
            <dl className="stats">
              <Stat label="Buses">{fixed(busCount)}</Stat>
              <Stat label="Lines">{fixed(lineCount)}</Stat>
              <Stat label="DC links">{fixed(links.length)}</Stat>
              <Stat label="Overload cost" unit={overloadCost === null ? undefined : `${view.money}/MWh`}>
                {overloadCost === null ? "Ratings must hold" : fixed(overloadCost)}
              </Stat>
            </dl>
            {list === "lines" ? <Lines {...view} pick={pick} /> : <Buses {...view} pick={pick} />}
            {links[0] && (
              <Panel title="DC links">
                <Table<(typeof links)[number]>
                  label="DC links"
                  rows={links}
                  maxHeight={300}
                  columns={[
                    textColumn("Link", ({ name }) => name),
                    textColumn("From", ({ from }) => from),
                    textColumn("To", ({ to }) => to),
                    { heading: "Min flow", unit: "MW", numeric: true, cell: ({ minMw }) => spanText(minMw) },
                    { heading: "Max flow", unit: "MW", numeric: true, cell: ({ maxMw }) => spanText(maxMw) },
                  ]}
                />
              </Panel>
            )}
          </>
        );
      }}
    </Loaded>
  );
}
