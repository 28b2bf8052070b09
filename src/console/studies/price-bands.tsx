import type { ReactNode } from "react";
import type { Frame } from "../client/fragments.ts";
import { graphql } from "../client/graphql.ts";
import { useData } from "../client/use-data.ts";
import { HorizonChart } from "../charts/horizon-chart.tsx";
import type { Series } from "../charts/plot.ts";
import { isZero, largest, least } from "../charts/statistics.ts";
import { meanOverTime } from "../text/horizon.ts";
import { fixed } from "../text/numbers.ts";
import { Panel } from "../ui/layout.tsx";
import { Loaded } from "../ui/states.tsx";

const StudyPrices = graphql(`
  query StudyPrices($id: ID!) {
    study(id: $id) {
      pendingRuns
      rows {
        name
        run {
          schedule {
            subsystems {
              name
              marginalCost
            }
          }
        }
      }
      revision {
        case {
          subsystems {
            name
            demandMw
          }
        }
      }
    }
  }
`);

type Props = Frame & { studyId: string; chosen: string };

/** For each subsystem, the range of its price over a study's runs, with the first run's and the chosen one's. */
export function PriceBands({ studyId: id, chosen, horizon, money }: Props): ReactNode {
  const prices = useData(StudyPrices, { id }, ({ study }) => study?.pendingRuns !== 0);
  const perMwh = `${money}/MWh`;
  return (
    <Loaded from={prices}>
      {({ study }) => {
        const { rows, revision } = study!;
        // A junction has a price too, but nobody pays it.
        const loaded = revision.case.subsystems.filter(({ demandMw }) => !isZero(demandMw));
        return (
          <div className="multiples">
            {loaded.map(({ name: subsystem }) => {
              const curves = rows.flatMap(({ name, run }) => {
                const values = run.schedule?.subsystems.find((one) => one.name === subsystem)?.marginalCost;
                return values?.length === horizon.periods ? { name, values } : [];
              });
              if (curves.length === 0) return null;
              const over = (pick: (values: number[]) => number): number[] =>
                curves[0].values.map((_, t) => pick(curves.map(({ values }) => values[t])));
              const means = curves.map(({ values }) => meanOverTime(values, horizon));
              const series: Series[] = [
                ...curves.flatMap((curve): Series[] => {
                  if (curve.name === rows[0].name)
                    return [{ ...curve, color: "var(--text)", look: "dashed" }];
                  return curve.name === chosen ? [{ ...curve, color: "var(--accent)" }] : [];
                }),
                {
                  name: "Range of all runs",
                  color: "var(--range)",
                  look: "range",
                  values: over(largest),
                  lows: over(least),
                },
              ];
              const note = `Mean price ${fixed(least(means), 2)} to ${fixed(largest(means), 2)} ${perMwh}`;
              return (
                <Panel key={subsystem} title={subsystem} note={note}>
                  <HorizonChart
                    label={`Price band: ${subsystem}`}
                    horizon={horizon}
                    quantity="Marginal cost"
                    unit={perMwh}
                    scale="fitted"
                    series={series}
                  />
                </Panel>
              );
            })}
          </div>
        );
      }}
    </Loaded>
  );
}
