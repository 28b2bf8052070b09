import type { ReactNode } from "react";
import { graphql } from "../client/graphql.ts";
import { useData } from "../client/use-data.ts";
import { Input, Select } from "../ui/fields.tsx";
import { useListing } from "../ui/paging.tsx";

const ScenarioNames = graphql(`
  query ScenarioNames {
    scenarios(first: 500, filter: { archived: null }) {
      nodes {
        id
        name
      }
    }
  }
`);

interface CommonFilter {
  scenarioId?: string;
  actor?: string;
  createdFrom?: string;
  createdBefore?: string;
}

/** Midnight on the browser's clock, as the lists show their times on it. */
function midnight(day: string | undefined, daysLater = 0): string | undefined {
  if (!/^[1-9]\d{3}-\d\d-\d\d$/.test(day ?? "")) return undefined;
  const date = new Date(`${day}T00:00`);
  date.setDate(date.getDate() + daysLater);
  return date.toJSON() ?? undefined;
}

export function commonFilter({ scenario, actor, from, to }: Partial<Record<string, string>>): CommonFilter {
  return { scenarioId: scenario, actor, createdFrom: midnight(from), createdBefore: midnight(to, 1) };
}

export function ScenarioFilter(): ReactNode {
  const { filters, filter } = useListing();
  const scenarios = useData(ScenarioNames, {}).data?.scenarios.nodes ?? [];
  return (
    <Select
      label="Scenario"
      value={filters.scenario}
      options={[["", "All"], ...scenarios.map(({ id, name }) => [id, name] as const)]}
      onChange={(scenario) => filter({ scenario })}
    />
  );
}

export function ActorAndDayFilters(): ReactNode {
  const { filters, filter } = useListing();
  return (
    <>
      <Input
        label="By"
        type="search"
        size={12}
        value={filters.actor}
        onChange={(actor) => filter({ actor })}
      />
      <Input label="From" type="date" value={filters.from} onChange={(from) => filter({ from })} />
      <Input label="To" type="date" value={filters.to} onChange={(to) => filter({ to })} />
    </>
  );
}
