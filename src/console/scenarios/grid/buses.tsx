import type { ReactNode } from "react";
import { Link } from "wouter";
import type { ResultOf } from "../../client/graphql.ts";
import { immutable, useData } from "../../client/use-data.ts";
import { HorizonChart } from "../../charts/horizon-chart.tsx";
import { isZero, largest } from "../../charts/statistics.ts";
import { fixed, NONE } from "../../text/numbers.ts";
import { Panel } from "../../ui/layout.tsx";
import { useListing } from "../../ui/paging.tsx";
import { SearchedList } from "../../ui/searched-list.tsx";
import { Empty, Loaded } from "../../ui/states.tsx";
import { Table } from "../../ui/table.tsx";
import { useSettled } from "../../ui/use-settled.ts";
import { type GridView, lineColumns } from "./lines.tsx";
import { CaseBuses, CaseLines, ItemsAtBuses } from "./queries.ts";

/** The largest page. No substation has nearly so many. */
const LINES_AT_A_BUS = 500;

function itemsAt(
  bus: string,
  system: NonNullable<ResultOf<typeof ItemsAtBuses>["revision"]>["case"],
): { name: string; kind: string }[] {
  const kinds: Record<string, { name: string }[]> = {
    "Hydro plant": system.reservoirs.filter(({ plant }) => plant?.buses?.some((share) => share.bus === bus)),
    "Thermal unit": system.thermalUnits.filter((item) => item.bus === bus),
    Renewable: system.renewables.filter((item) => item.bus === bus),
    Storage: system.storages.filter((item) => item.bus === bus),
    Contract: system.contracts.filter((item) => item.bus === bus),
    Pump: system.channels.filter(({ pump }) => pump?.bus === bus),
    "DC link": system.grid!.links.filter(({ from, to }) => from === bus || to === bus),
  };
  return Object.entries(kinds).flatMap(([kind, items]) => items.map(({ name }) => ({ name, kind })));
}

function Detail({ name, revisionId: id, horizon, href, editHref }: GridView & { name: string }): ReactNode {
  const found = useData(CaseBuses, { id, filter: { names: [name] }, first: 1 }, immutable);
  const joined = useData(CaseLines, { id, filter: { bus: name }, first: LINES_AT_A_BUS }, immutable);
  const system = useData(ItemsAtBuses, { id }, immutable).data?.revision?.case;
  const lines = joined.data?.revision?.case.grid?.lines.nodes ?? [];
  const items = system ? itemsAt(name, system) : [];
  return (
    <Loaded from={found}>
      {({ revision }) => {
        const [bus] = revision!.case.grid!.buses.nodes;
        if (!bus) return <Empty title="No bus has this name" />;
        const edit = editHref && (
          <Link className="button" href={editHref("buses", bus.name)}>
            Edit
          </Link>
        );
        return (
          <Panel
            title={bus.name}
            note={`${bus.subsystem}${isZero(bus.demandMw) ? " · no demand" : ""}`}
            tools={edit}
          >
            {!isZero(bus.demandMw) && (
              <HorizonChart
                label="Bus demand"
                horizon={horizon}
                quantity="Demand"
                unit="MW"
                height={200}
                series={[{ name: "Demand", color: "var(--text)", values: bus.demandMw }]}
              />
            )}
            {items[0] && (
              <Table<(typeof items)[number]>
                label="At this bus"
                rows={items}
                maxHeight={200}
                columns={[
                  { heading: "At this bus", cell: (item) => <span className="wraps">{item.name}</span> },
                  { heading: "Kind", cell: ({ kind }) => kind },
                ]}
              />
            )}
            {lines[0] && (
              <Table
                label="Its lines"
                rows={lines}
                maxHeight={320}
                columns={lineColumns((line) => (
                  <Link href={href("grid", { list: "lines", name: line.name })}>{line.name}</Link>
                ))}
              />
            )}
          </Panel>
        );
      }}
    </Loaded>
  );
}

export function Buses(view: GridView): ReactNode {
  const { page, filters } = useListing();
  const search = useSettled(filters.search);
  const list = useData(CaseBuses, { id: view.revisionId, filter: { search }, ...page }, immutable);
  return (
    <SearchedList
      title="Buses"
      from={list}
      pageOf={({ revision }) => revision!.case.grid!.buses}
      columns={[
        { heading: "Bus", cell: ({ name }) => <span className="wraps name">{name}</span> },
        { heading: "Subsystem", cell: ({ subsystem }) => subsystem },
        {
          heading: "Peak demand",
          unit: "MW",
          numeric: true,
          cell: ({ demandMw }) => (isZero(demandMw) ? NONE : fixed(largest(demandMw), 1)),
        },
      ]}
      tools={view.pick}
    >
      {(name) => <Detail name={name} {...view} />}
    </SearchedList>
  );
}
