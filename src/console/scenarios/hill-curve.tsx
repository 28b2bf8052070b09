import type { ReactNode } from "react";
import { graphql, type ResultOf } from "../client/graphql.ts";
import { immutable, useData } from "../client/use-data.ts";
import { Chart } from "../charts/chart.tsx";
import type { Band, Plot } from "../charts/plot.ts";
import { largest } from "../charts/statistics.ts";
import { counted, figure, fixed } from "../text/numbers.ts";
import { nameOptions, Select } from "../ui/fields.tsx";
import { Panel } from "../ui/layout.tsx";
import { Loaded } from "../ui/states.tsx";
import { useAddress } from "../ui/use-address.ts";

const HillCurves = graphql(`
  query HillCurves($id: ID!, $name: String!, $headM: Float) {
    revision(id: $id) {
      case {
        reservoirs(names: [$name]) {
          name
          plant {
            unitGroups {
              name
              count
              zonesMw {
                minMw
                maxMw
              }
              forbiddenZonesMw {
                minMw
                maxMw
              }
              hillCurve(points: 200, plantHeadM: $headM) {
                flowM3s
                headM
                efficiency
                mw
                allowed
              }
            }
          }
        }
      }
    }
  }
`);

type Reservoir = NonNullable<ResultOf<typeof HillCurves>["revision"]>["case"]["reservoirs"][number];
type Group = NonNullable<Reservoir["plant"]>["unitGroups"][number];

function Curves({
  group: { name, count, zonesMw, forbiddenZonesMw, hillCurve },
}: {
  group: Group;
}): ReactNode {
  const topMw = largest(zonesMw.map(({ maxMw }) => maxMw));
  const reachMw = largest(hillCurve.map(({ mw }) => mw));
  const bands = (axis: Band["axis"]): Band[] => [
    ...forbiddenZonesMw.map(({ minMw, maxMw }): Band => ({
      axis,
      from: minMw,
      to: maxMw,
      label: "Forbidden",
      tone: "forbidden",
    })),
    ...(reachMw > topMw ? [{ axis, from: topMw, to: reachMw, label: "", tone: "forbidden" } as const] : []),
  ];
  function describe(index: number): string {
    const { flowM3s, mw, headM, allowed } = hillCurve[index];
    return `${figure(flowM3s)} m³/s · ${figure(mw)} MW · ${figure(headM)} m${allowed ? "" : " · not allowed"}`;
  }
  const efficiency: Plot = {
    x: { name: "Output (MW)", values: hillCurve.map(({ mw }) => mw), min: 0, describe },
    y: { quantity: "Efficiency", unit: "%", scale: "fitted" },
    series: [
      { name: "Efficiency", color: "var(--hydro)", values: hillCurve.map((point) => point.efficiency * 100) },
    ],
    bands: bands("x"),
  };
  const output: Plot = {
    x: { name: "Flow (m³/s)", values: hillCurve.map(({ flowM3s }) => flowM3s), describe },
    y: { quantity: "Output", unit: "MW" },
    series: [{ name: "Output", color: "var(--hydro)", values: hillCurve.map(({ mw }) => mw) }],
    bands: bands("y"),
  };
  const zones = zonesMw.map(({ minMw, maxMw }) => `${figure(minMw)}–${figure(maxMw)}`).join(", ");
  return (
    <>
      <p className="padded">
        {name}: {counted(count, "unit")}, allowed at {zones} MW
      </p>
      <Chart label="Efficiency against output" plot={efficiency} height={280} />
      <Chart label="Output against flow" plot={output} height={280} />
    </>
  );
}

interface Props {
  revisionId: string;
  plant: { name: string; idleHeadM: number; fullFlowHeadM: number };
}

export function HillCurve({ revisionId, plant: { name, idleHeadM, fullFlowHeadM } }: Props): ReactNode {
  const [{ group: groupName, head = "" }, change] = useAddress();
  const headM = head === "idle" ? idleHeadM : head === "full" ? fullFlowHeadM : undefined;
  const curves = useData(HillCurves, { id: revisionId, name, headM }, immutable);
  // The last plant's curves stay on show, under its name, until the next one's have come.
  const reservoir = curves.data?.revision?.case.reservoirs[0];
  const groups = reservoir?.plant?.unitGroups ?? [];
  const group = groups.find((one) => one.name === groupName) ?? groups[0];
  const tools = (
    <>
      {groups.length > 1 && (
        <Select
          label="Group"
          value={group.name}
          options={nameOptions(groups)}
          onChange={(group) => change({ group })}
        />
      )}
      <Select
        label="Head"
        value={head}
        options={[
          ["", "Unit running alone"],
          ["idle", `No outflow, ${fixed(idleHeadM, 1)} m`],
          ["full", `Plant at full flow, ${fixed(fullFlowHeadM, 1)} m`],
        ]}
        onChange={(head) => change({ head })}
      />
    </>
  );
  return (
    <Panel title="Hill curve" note={reservoir?.name} tools={tools}>
      <Loaded from={curves}>{() => group && <Curves group={group} />}</Loaded>
    </Panel>
  );
}
