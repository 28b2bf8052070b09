import type { ReactNode } from "react";
import { graphql, type ResultOf } from "../../client/graphql.ts";
import { immutable, useData } from "../../client/use-data.ts";
import { largest } from "../../charts/statistics.ts";
import { fixed, ranges } from "../../text/numbers.ts";
import { Panel } from "../../ui/layout.tsx";
import { Loaded } from "../../ui/states.tsx";
import { Table } from "../../ui/table.tsx";
import { useSettled } from "../../ui/use-settled.ts";

const WhySpill = graphql(`
  query WhySpill($id: ID!, $name: String!) {
    run(id: $id) {
      schedule {
        explainSpill(name: $name) {
          period
          spillM3s
          release
          bypass
          limits
          message
        }
      }
    }
  }
`);

type Spill = NonNullable<NonNullable<ResultOf<typeof WhySpill>["run"]>["schedule"]>["explainSpill"][number];

/** The periods that share their causes, each group told by its largest spill. */
function byCause(spills: Spill[]): (Spill & { periods: number[] })[] {
  const groups = new Map<string, Spill[]>();
  for (const spill of spills) {
    const key = JSON.stringify([spill.release, spill.bypass, spill.limits]);
    groups.set(key, [...(groups.get(key) ?? []), spill]);
  }
  return [...groups.values()].map((group) => {
    const mostM3s = largest(group.map(({ spillM3s }) => spillM3s));
    return {
      ...group.find(({ spillM3s }) => spillM3s === mostM3s)!,
      periods: group.map(({ period }) => period),
    };
  });
}

export function WhyThisSpill({ runId, name }: { runId: string; name: string }): ReactNode {
  const settled = useSettled(name);
  const answer = useData(WhySpill, { id: runId, name: settled }, immutable);
  if (answer.data?.run?.schedule?.explainSpill.length === 0) return null;
  return (
    <Panel title="Why this spill?">
      <div aria-busy={answer.fetching || settled !== name}>
        <Loaded from={answer}>
          {({ run }) => (
            <Table
              label="Causes of spill"
              rows={byCause(run!.schedule!.explainSpill)}
              maxHeight={200}
              columns={[
                { heading: "Periods", cell: ({ periods }) => <div className="wraps">{ranges(periods)}</div> },
                {
                  heading: "Max spill",
                  unit: "m³/s",
                  numeric: true,
                  cell: ({ spillM3s }) => fixed(spillM3s, 1),
                },
                { heading: "Cause", cell: ({ message }) => <div className="wraps">{message}</div> },
              ]}
            />
          )}
        </Loaded>
      </div>
    </Panel>
  );
}
