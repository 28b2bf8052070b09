import type { ReactNode } from "react";
import type { RunView } from "../../client/fragments.ts";
import { graphql, type ResultOf } from "../../client/graphql.ts";
import { immutable, useData } from "../../client/use-data.ts";
import { HorizonChart } from "../../charts/horizon-chart.tsx";
import type { Series } from "../../charts/plot.ts";
import { Sparkline } from "../../charts/sparkline.tsx";
import { isZero, largest, least, TOLERANCE } from "../../charts/statistics.ts";
import { type Horizon, meanOverTime } from "../../text/horizon.ts";
import { figure, NONE, signed } from "../../text/numbers.ts";
import { Panel } from "../../ui/layout.tsx";
import { NameList } from "../../ui/name-list.tsx";
import { Empty, Loaded } from "../../ui/states.tsx";
import { type Column, numberColumn } from "../../ui/table.tsx";
import { WhyThisSpill } from "./why-spill.tsx";

const ReservoirWater = graphql(`
  fragment ReservoirWater on ReservoirSchedule {
    name
    initialVolumeHm3
    volumeHm3
    minVolumeHm3
    maxVolumeHm3
    inflowM3s
    turbinedM3s
    spillM3s
  }
`);

const Water = graphql(
  `
    query Water($id: ID!) {
      run(id: $id) {
        schedule {
          reservoirs {
            ...ReservoirWater
          }
          plants {
            name
            starts
          }
        }
      }
    }
  `,
  [ReservoirWater],
);

type Reservoir = ResultOf<typeof ReservoirWater>;

const volumes = ({ initialVolumeHm3, volumeHm3 }: Reservoir): number[] => [initialVolumeHm3, ...volumeHm3];
const changeHm3 = ({ initialVolumeHm3, volumeHm3 }: Reservoir): number =>
  volumeHm3.at(-1)! - initialVolumeHm3;

function columnsOf(horizon: Horizon, starts: Map<string, number>): Column<Reservoir>[] {
  return [
    { heading: "Volume", cell: (reservoir) => <Sparkline horizon={horizon} values={volumes(reservoir)} /> },
    numberColumn("Final", "hm³", ({ volumeHm3 }) => volumeHm3.at(-1)!, 1),
    { ...numberColumn("Change", "hm³", changeHm3), cell: (reservoir) => signed(changeHm3(reservoir), 1) },
    numberColumn("Turbined", "m³/s", ({ turbinedM3s }) => meanOverTime(turbinedM3s, horizon)),
    numberColumn("Spill", "m³/s", ({ spillM3s }) => meanOverTime(spillM3s, horizon)),
    {
      ...numberColumn("Starts", "", ({ name }) => starts.get(name) ?? -1),
      cell: ({ name }) => starts.get(name) ?? NONE,
    },
  ];
}

/** A large reservoir hardly moves in a day, so a limit is drawn only where it would not flatten the curve. */
function volumeSeries(reservoir: Reservoir): Series[] {
  const values = volumes(reservoir);
  const [low, high] = [least(values), largest(values)];
  const reach = 3 * (high - low) + TOLERANCE;
  const limits = Object.entries({ Max: reservoir.maxVolumeHm3, Min: reservoir.minVolumeHm3 })
    .filter(([, limit]) => limit.some((hm3) => hm3 >= low - reach && hm3 <= high + reach))
    .map(([name, limit]): Series => ({
      name: `${name} allowed`,
      color: "var(--bad)",
      look: "dashed",
      values: [limit[0], ...limit],
    }));
  return [{ name: "Volume", color: "var(--hydro)", values }, ...limits];
}

function Detail({ reservoir, horizon }: { reservoir: Reservoir; horizon: Horizon }): ReactNode {
  const { name, minVolumeHm3, maxVolumeHm3 } = reservoir;
  const flows: Series[] = [
    { name: "Turbined", color: "var(--hydro)", look: "above", values: reservoir.turbinedM3s },
    { name: "Spill", color: "var(--spill)", look: "above", values: reservoir.spillM3s },
    { name: "Natural inflow", color: "var(--text)", look: "dashed", values: reservoir.inflowM3s },
  ];
  return (
    <Panel
      title={name}
      note={`Allowed ${figure(least(minVolumeHm3))} to ${figure(largest(maxVolumeHm3))} hm³`}
    >
      <HorizonChart
        label="Volume"
        horizon={horizon}
        quantity="Volume"
        unit="hm³"
        series={volumeSeries(reservoir)}
        scale="fitted"
        height={200}
        atEdges
      />
      <HorizonChart
        label="Turbined flow and spill"
        horizon={horizon}
        quantity="Flow"
        unit="m³/s"
        series={flows}
        height={200}
      />
    </Panel>
  );
}

export function Reservoirs({ runId, horizon }: RunView): ReactNode {
  const water = useData(Water, { id: runId }, immutable);
  return (
    <Loaded from={water}>
      {({ run }) => {
        const { reservoirs, plants } = run!.schedule!;
        const columns = columnsOf(horizon, new Map(plants.map(({ name, starts }) => [name, starts])));
        if (reservoirs.length === 0) return <Empty title="This case has no reservoirs" />;
        return (
          <NameList
            title="Reservoirs"
            items={reservoirs}
            columns={columns}
            tools={<span className="note">Flows are means</span>}
          >
            {(reservoir) => (
              <>
                <Detail reservoir={reservoir} horizon={horizon} />
                {!isZero(reservoir.spillM3s) && <WhyThisSpill runId={runId} name={reservoir.name} />}
              </>
            )}
          </NameList>
        );
      }}
    </Loaded>
  );
}
