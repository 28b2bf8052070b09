import type { ReactNode } from "react";
import type { RevisionView } from "../client/fragments.ts";
import { graphql } from "../client/graphql.ts";
import { immutable, useData } from "../client/use-data.ts";
import { meanOverTime } from "../text/horizon.ts";
import { NameList } from "../ui/name-list.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { numberColumn, textColumn } from "../ui/table.tsx";
import { HillCurve } from "./hill-curve.tsx";
import { capacityMw, PlantSize, unitCount } from "./plant-size.ts";

const Plants = graphql(
  `
    query Plants($id: ID!) {
      revision(id: $id) {
        case {
          reservoirs {
            name
            inflowM3s
            plant {
              subsystem
              idleHeadM
              fullFlowHeadM
              ...PlantSize
            }
          }
        }
      }
    }
  `,
  [PlantSize],
);

export function HydroUnits({ revisionId, horizon }: RevisionView): ReactNode {
  const reservoirs = useData(Plants, { id: revisionId }, immutable);
  return (
    <Loaded from={reservoirs}>
      {({ revision }) => {
        const plants = (revision?.case.reservoirs ?? []).flatMap(({ plant, ...reservoir }) =>
          plant?.unitGroups[0] ? { ...reservoir, ...plant } : [],
        );
        if (plants.length === 0) return <Empty title="This case has no hydro units" />;
        return (
          <NameList<(typeof plants)[number]>
            title="Plants"
            items={plants}
            maxHeight="max(420px, 100vh - 220px)"
            columns={[
              textColumn("Subsystem", ({ subsystem }) => subsystem),
              numberColumn("Units", "", unitCount),
              numberColumn("Capacity", "MW", capacityMw),
              numberColumn("Idle head", "m", ({ idleHeadM }) => idleHeadM, 1),
              numberColumn("Mean inflow", "m³/s", ({ inflowM3s }) => meanOverTime(inflowM3s, horizon)),
            ]}
          >
            {(plant) => <HillCurve revisionId={revisionId} plant={plant} />}
          </NameList>
        );
      }}
    </Loaded>
  );
}
