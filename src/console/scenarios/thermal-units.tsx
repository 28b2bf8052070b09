import type { ReactNode } from "react";
import { Link } from "wouter";
import type { RevisionView } from "../client/fragments.ts";
import { graphql, type ResultOf } from "../client/graphql.ts";
import { immutable, useData } from "../client/use-data.ts";
import { meanOverTime } from "../text/horizon.ts";
import { figure, fixed, ranges } from "../text/numbers.ts";
import { matches } from "../text/words.ts";
import { Input } from "../ui/fields.tsx";
import { Panel } from "../ui/layout.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { numberColumn, Table, textColumn } from "../ui/table.tsx";
import { useAddress } from "../ui/use-address.ts";

const ThermalFleet = graphql(`
  query ThermalFleet($id: ID!) {
    revision(id: $id) {
      case {
        thermalUnits {
          name
          subsystem
          minMw
          maxMw
          minUpHours
          minDownHours
          rampUpMwPerHour
          rampDownMwPerHour
          mustRun
          available
          forcedOutage
          costPerMwh
          configurationOf
          initial {
            on
            hours
          }
        }
      }
    }
  }
`);

type Unit = NonNullable<ResultOf<typeof ThermalFleet>["revision"]>["case"]["thermalUnits"][number];

function restriction({ mustRun, available, forcedOutage, configurationOf }: Unit): string {
  function during(what: string, flags: boolean[]): string {
    const periods = flags.flatMap((holds, t) => (holds ? t + 1 : []));
    if (periods.length === 0) return "";
    return periods.length === flags.length ? what : `${what} in periods ${ranges(periods)}`;
  }
  return [
    during(
      "Unavailable",
      available.map((on) => !on),
    ),
    during("Tripped", forcedOutage.map(Boolean)),
    mustRun && "Must run",
    configurationOf && `A configuration of ${configurationOf}`,
  ]
    .filter(Boolean)
    .join(" · ");
}

export function ThermalUnits({ revisionId, horizon, money, editHref }: RevisionView): ReactNode {
  const fleet = useData(ThermalFleet, { id: revisionId }, immutable);
  const [{ search = "" }, change] = useAddress();
  const find = <Input label="Find" type="search" value={search} onChange={(search) => change({ search })} />;
  return (
    <Loaded from={fleet}>
      {({ revision }) => {
        const units = revision?.case.thermalUnits ?? [];
        if (units.length === 0) return <Empty title="This case has no thermal units" />;
        const rows = units.filter(({ name }) => matches(name, search));
        return (
          <Panel
            title="Thermal units"
            note={search ? `${rows.length} of ${units.length}` : units.length}
            tools={find}
          >
            <Table<Unit>
              label="Thermal units"
              rows={rows}
              rowKey={({ name }) => name}
              maxHeight="max(420px, 100vh - 220px)"
              columns={[
                {
                  ...textColumn("Name", ({ name }) => name),
                  cell: ({ name }) =>
                    editHref ? (
                      <Link href={editHref("thermalUnits", name)} title="Edit">
                        {name}
                      </Link>
                    ) : (
                      name
                    ),
                },
                textColumn("Subsystem", ({ subsystem }) => subsystem),
                numberColumn(
                  "Cost at full output",
                  `${money}/MWh`,
                  (unit) => meanOverTime(unit.costPerMwh, horizon),
                  2,
                ),
                numberColumn("Min", "MW", ({ minMw }) => minMw, 1),
                numberColumn("Max", "MW", ({ maxMw }) => maxMw, 1),
                numberColumn("Min up", "h", ({ minUpHours }) => minUpHours, 1),
                numberColumn("Min down", "h", ({ minDownHours }) => minDownHours, 1),
                {
                  heading: "Ramp up",
                  unit: "MW/h",
                  numeric: true,
                  cell: (unit) => fixed(unit.rampUpMwPerHour, 1),
                },
                {
                  heading: "Ramp down",
                  unit: "MW/h",
                  numeric: true,
                  cell: (unit) => fixed(unit.rampDownMwPerHour, 1),
                },
                textColumn(
                  "At the start",
                  ({ initial }) => `${initial.on ? "On" : "Off"} for ${figure(initial.hours)} h`,
                ),
                {
                  ...textColumn("Restriction", restriction),
                  cell: (unit) => <div className="wraps">{restriction(unit)}</div>,
                },
              ]}
            />
          </Panel>
        );
      }}
    </Loaded>
  );
}
