import type { ReactNode } from "react";
import { frameOf } from "../client/fragments.ts";
import { type Enum, graphql } from "../client/graphql.ts";
import { immutable, useData } from "../client/use-data.ts";
import { HorizonChart } from "../charts/horizon-chart.tsx";
import type { RunSummary } from "../runs/run-query.ts";
import { words } from "../text/words.ts";
import { enumOptions, Select } from "../ui/fields.tsx";
import { Panel } from "../ui/layout.tsx";
import { NameList } from "../ui/name-list.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { numberColumn } from "../ui/table.tsx";
import { useAddress } from "../ui/use-address.ts";
import { beforeAndAfter } from "./differences.tsx";

const DispatchDifferences = graphql(`
  query DispatchDifferences($before: ID!, $after: ID!) {
    compareRuns(before: $before, after: $after) {
      dispatch {
        quantity
        name
        maxDifference
        periods
        before
        after
      }
    }
  }
`);

function unitsOf(money: string): Record<Enum<"DispatchQuantity">, string> {
  return {
    THERMAL_OUTPUT: "MW",
    THERMAL_COMMITMENT: "units on",
    PLANT_OUTPUT: "MW",
    PLANT_COMMITMENT: "units on",
    RENEWABLE_OUTPUT: "MW",
    INTERCHANGE: "MW",
    LINE_FLOW: "MW",
    LINK_FLOW: "MW",
    DEFICIT: "MW",
    BUS_DEFICIT: "MW",
    VOLUME: "hm³",
    TURBINED_FLOW: "m³/s",
    SPILL: "m³/s",
    CHANNEL_FLOW: "m³/s",
    STORAGE_OUTPUT: "MW",
    STORED_ENERGY: "MWh",
    CONTRACT: "MW",
    LIMIT_VALUE: "its unit",
    LIMIT_PRICE: `${money} a unit`,
    MARGINAL_COST: `${money}/MWh`,
    BUS_PRICE: `${money}/MWh`,
    LINE_PRICE: `${money}/MWh`,
    WATER_VALUE: `${money}/hm³`,
  };
}

interface Props {
  before: RunSummary;
  after: RunSummary;
  sides: readonly [string, string];
}

const TITLE = "Dispatch that differs";
/** The server lists only the largest differences of these. */
const LISTED_IN_PART: Enum<"DispatchQuantity">[] = ["LINE_FLOW", "BUS_PRICE"];

export function DispatchChanges({ before, after, sides }: Props): ReactNode {
  const differences = useData(DispatchDifferences, { before: before.id, after: after.id }, immutable);
  const [address, change] = useAddress();
  // Periods are matched by number, so the longer horizon holds both.
  const [first, second] = [before, after].map(({ revision }) => frameOf(revision.case));
  const { horizon, money } = first.horizon.periods > second.horizon.periods ? first : second;
  return (
    <Loaded from={differences}>
      {({ compareRuns }) => {
        const units = unitsOf(money);
        const all = compareRuns.dispatch ?? [];
        const quantities = (Object.keys(units) as Enum<"DispatchQuantity">[]).filter((one) =>
          all.some(({ quantity }) => quantity === one),
        );
        const quantity = quantities.find((one) => one === address.quantity) ?? quantities.at(0);
        if (!quantity) {
          return (
            <Panel title={TITLE}>
              <Empty title="The two schedules are the same" />
            </Panel>
          );
        }
        const unit = units[quantity];
        return (
          <NameList<(typeof all)[number]>
            title={LISTED_IN_PART.includes(quantity) ? "Dispatch that differs most" : TITLE}
            items={all.filter((one) => one.quantity === quantity)}
            maxHeight={320}
            tools={
              <Select
                label="Series"
                value={quantity}
                options={enumOptions(quantities)}
                onChange={(quantity) => change({ quantity })}
              />
            }
            columns={[
              numberColumn("Max difference", unit, ({ maxDifference }) => maxDifference, 2),
              numberColumn("Periods that differ", "", ({ periods }) => periods.length),
            ]}
          >
            {(item) => (
              <Panel title={item.name}>
                <HorizonChart
                  label={`${words(quantity)} in both runs`}
                  horizon={horizon}
                  quantity={words(quantity)}
                  unit={unit}
                  series={beforeAndAfter(sides, [item.before, item.after])}
                  scale="fitted"
                  height={286}
                />
              </Panel>
            )}
          </NameList>
        );
      }}
    </Loaded>
  );
}
