import type { ReactNode } from "react";
import type { Frame, RevisionView } from "../client/fragments.ts";
import { graphql, type ResultOf } from "../client/graphql.ts";
import { immutable, useData } from "../client/use-data.ts";
import { HorizonChart } from "../charts/horizon-chart.tsx";
import { categoryColor } from "../charts/plot.ts";
import { isZero, largest, sum, sumSeries } from "../charts/statistics.ts";
import { ProblemFields } from "../files/problems.tsx";
import { counted, fixed } from "../text/numbers.ts";
import { Panel, Stat } from "../ui/layout.tsx";
import { Loaded } from "../ui/states.tsx";
import { numberColumn, Table, textColumn } from "../ui/table.tsx";
import { ImportNotes, Warnings } from "./notes.tsx";
import { capacityMw, PlantSize, unitCount } from "./plant-size.ts";

const CaseOverview = graphql(
  `
    query CaseOverview($id: ID!) {
      revision(id: $id) {
        warnings {
          ...ProblemFields
        }
        warningsByKind {
          ...ProblemFields
        }
        importNotes {
          ...ProblemFields
        }
        case {
          description
          subsystems {
            name
            demandMw
            deficitCost
          }
          reservoirs {
            plant {
              subsystem
              ...PlantSize
            }
          }
          thermalUnits {
            subsystem
            maxMw
            configurationOf
          }
          renewables {
            subsystem
            maxMw
          }
        }
      }
    }
  `,
  [ProblemFields, PlantSize],
);

type Case = NonNullable<ResultOf<typeof CaseOverview>["revision"]>["case"];
type Subsystem = Case["subsystems"][number];

/** Of a plant's configurations only one runs, so only the largest counts. */
function thermalCapacityMw(units: Case["thermalUnits"]): number {
  const byPlant = new Map<string | number, number>();
  units.forEach(({ configurationOf, maxMw }, i) => {
    const plant = configurationOf ?? i;
    byPlant.set(plant, Math.max(maxMw, byPlant.get(plant) ?? 0));
  });
  return sum([...byPlant.values()]);
}

function sizes(
  { subsystems, reservoirs, thermalUnits, renewables }: Case,
  periods: number,
  only?: Subsystem,
): Record<"demand" | "hydro" | "thermal" | "renewable", number> {
  const within = <T extends { subsystem: string }>(items: T[]): T[] =>
    items.filter(({ subsystem }) => !only || subsystem === only.name);
  const peak = (series: number[][]): number => largest(sumSeries(series, periods));
  return {
    demand: peak((only ? [only] : subsystems).map(({ demandMw }) => demandMw)),
    hydro: sum(within(reservoirs.flatMap(({ plant }) => plant ?? [])).map(capacityMw)),
    thermal: thermalCapacityMw(within(thermalUnits)),
    renewable: peak(within(renewables).map(({ maxMw }) => maxMw)),
  };
}

function Totals({ system, horizon }: { system: Case } & Frame): ReactNode {
  const { demand, hydro, thermal, renewable } = sizes(system, horizon.periods);
  const plants = system.reservoirs.flatMap(({ plant }) => plant ?? []);
  const hydroNote = `${counted(sum(plants.map(unitCount)), "unit")} in ${counted(plants.length, "plant")}`;
  return (
    <dl className="stats">
      <Stat label="Peak demand" unit="MW" note={counted(system.subsystems.length, "subsystem")}>
        {fixed(demand)}
      </Stat>
      <Stat label="Hydro capacity" unit="MW" note={hydroNote}>
        {fixed(hydro)}
      </Stat>
      <Stat label="Thermal capacity" unit="MW" note={counted(system.thermalUnits.length, "unit")}>
        {fixed(thermal)}
      </Stat>
      <Stat label="Peak renewable offer" unit="MW" note={counted(system.renewables.length, "source")}>
        {fixed(renewable)}
      </Stat>
    </dl>
  );
}

function Demand({ system, horizon, money }: { system: Case } & Frame): ReactNode {
  const rows = system.subsystems.map((one) => ({ ...one, ...sizes(system, horizon.periods, one) }));
  const series = rows
    .map(({ name, demandMw }, i) => ({
      name,
      values: demandMw,
      color: categoryColor(i),
      look: "above" as const,
    }))
    .filter(({ values }) => !isZero(values));
  return (
    <Panel title="Demand" note="Stacked by subsystem">
      <HorizonChart
        label="Demand"
        horizon={horizon}
        quantity="Demand"
        unit="MW"
        series={series}
        height={300}
      />
      <Table<(typeof rows)[number]>
        label="Subsystems"
        rows={rows}
        columns={[
          textColumn("Subsystem", ({ name }) => name),
          numberColumn("Peak demand", "MW", ({ demand }) => demand),
          numberColumn("Hydro", "MW", ({ hydro }) => hydro),
          numberColumn("Thermal", "MW", ({ thermal }) => thermal),
          numberColumn("Renewable peak", "MW", ({ renewable }) => renewable),
          {
            heading: "Deficit cost",
            unit: `${money}/MWh`,
            numeric: true,
            cell: (row) => fixed(row.deficitCost),
          },
        ]}
      />
    </Panel>
  );
}

type Props = RevisionView & { description: string | null; children: ReactNode };

export function Overview({ revisionId, description, children, ...frame }: Props): ReactNode {
  const overview = useData(CaseOverview, { id: revisionId }, immutable);
  const revision = overview.data?.revision;
  const about = description ?? revision?.case.description;
  return (
    <>
      {revision && <Totals system={revision.case} {...frame} />}
      <div className="columns with-aside">
        <div className="stack">
          <Loaded from={overview}>{() => revision && <Demand system={revision.case} {...frame} />}</Loaded>
          {revision?.importNotes[0] && <ImportNotes notes={revision.importNotes} />}
          {revision?.warnings[0] && <Warnings all={revision.warnings} byKind={revision.warningsByKind} />}
        </div>
        <div className="stack">
          {children}
          {about && (
            <Panel title="Description">
              <p className="padded prose">{about}</p>
            </Panel>
          )}
        </div>
      </div>
    </>
  );
}
