import type { ReactNode } from "react";
import { Link } from "wouter";
import type { RevisionView } from "../../client/fragments.ts";
import type { ResultOf } from "../../client/graphql.ts";
import { immutable, useData } from "../../client/use-data.ts";
import { HorizonChart } from "../../charts/horizon-chart.tsx";
import { LineName } from "../../runs/grid/line-text.tsx";
import { spanText } from "../../runs/limits/limit-text.tsx";
import { useCaller } from "../../shell/session.tsx";
import { counted, figure, NONE, ranges } from "../../text/numbers.ts";
import { Panel } from "../../ui/layout.tsx";
import { useListing } from "../../ui/paging.tsx";
import { SearchedList } from "../../ui/searched-list.tsx";
import { Empty, Loaded, Notice } from "../../ui/states.tsx";
import type { Column } from "../../ui/table.tsx";
import { useSettled } from "../../ui/use-settled.ts";
import { CaseLines } from "./queries.ts";

export interface GridView extends RevisionView {
  /** The address of a view of this revision. */
  href: (view: string, query?: Record<string, string>) => string;
  /** Chooses between the buses, the lines and the links. */
  pick: ReactNode;
}

type Line = NonNullable<
  NonNullable<ResultOf<typeof CaseLines>["revision"]>["case"]["grid"]
>["lines"]["nodes"][number];

const periodsOut = ({ inService }: Line): number[] =>
  inService.flatMap((flag, t) => (flag === 0 ? t + 1 : []));

export function lineColumns(nameOf: (line: Line) => ReactNode = ({ name }) => name): Column<Line>[] {
  return [
    { heading: "Line", cell: (line) => <LineName {...line} name={nameOf(line)} /> },
    { heading: "Reactance", numeric: true, cell: ({ reactance }) => figure(reactance) },
    { heading: "Rating", unit: "MW", numeric: true, cell: ({ maxMw }) => spanText(maxMw) },
    {
      heading: "Out",
      numeric: true,
      cell: (line) =>
        periodsOut(line)[0] ? (
          <span className="warn">{counted(periodsOut(line).length, "period")}</span>
        ) : (
          NONE
        ),
    },
  ];
}

function Detail({ name, revisionId, horizon, href, editHref }: GridView & { name: string }): ReactNode {
  const found = useData(CaseLines, { id: revisionId, filter: { names: [name] }, first: 1 }, immutable);
  const { mayOperate } = useCaller();
  const end = (bus: string): ReactNode => (
    <Link href={href("grid", { list: "buses", name: bus })}>{bus}</Link>
  );
  return (
    <Loaded from={found}>
      {({ revision }) => {
        const [line] = revision!.case.grid!.lines.nodes;
        if (!line) return <Empty title="No line has this name" />;
        const out = periodsOut(line);
        const tools = (
          <>
            {mayOperate && (
              <Link className="button" href={href("what-if", { line: line.name })}>
                What if it is out?
              </Link>
            )}
            {editHref && (
              <Link className="button" href={editHref("lines", line.name)}>
                Edit
              </Link>
            )}
          </>
        );
        return (
          <Panel
            title={line.name}
            note={
              <>
                {end(line.from)} → {end(line.to)}
              </>
            }
            tools={tools}
          >
            {out[0] && (
              <Notice tone="warn">
                Out of service in period{out[1] && "s"} {ranges(out)}.
              </Notice>
            )}
            {line.maxMw ? (
              <HorizonChart
                label="Rating"
                horizon={horizon}
                quantity="Rating"
                unit="MW"
                series={[
                  {
                    name: "Rating",
                    color: "var(--exchange)",
                    values: line.maxMw.map((mw, t) => mw * line.inService[t]),
                  },
                ]}
              />
            ) : (
              <Empty title="It has no rating" />
            )}
          </Panel>
        );
      }}
    </Loaded>
  );
}

export function Lines(view: GridView): ReactNode {
  const { page, filters } = useListing();
  const search = useSettled(filters.search);
  const list = useData(CaseLines, { id: view.revisionId, filter: { search }, ...page }, immutable);
  return (
    <SearchedList
      title="Lines"
      from={list}
      pageOf={({ revision }) => revision!.case.grid!.lines}
      columns={lineColumns()}
      tools={view.pick}
    >
      {(name) => <Detail name={name} {...view} />}
    </SearchedList>
  );
}
