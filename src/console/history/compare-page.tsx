import type { ReactNode } from "react";
import { graphql } from "../client/graphql.ts";
import { useData } from "../client/use-data.ts";
import { words } from "../text/words.ts";
import { Select } from "../ui/fields.tsx";
import { PageHeading } from "../ui/layout.tsx";
import { Empty } from "../ui/states.tsx";
import { useAddress } from "../ui/use-address.ts";
import { Comparison } from "./comparison.tsx";

const Choice = graphql(`
  fragment Choice on Run {
    id
    number
    status
    variation
    scenario {
      name
    }
  }
`);

// A linked run may be older than the recent ones.
const RunChoices = graphql(
  `
    query RunChoices($id: ID!, $chosen: Boolean!) {
      run(id: $id) @include(if: $chosen) {
        ...Choice
      }
      runs(first: 100) {
        nodes {
          ...Choice
        }
      }
    }
  `,
  [Choice],
);

function RunPicker({ side }: { side: "first" | "second" }): ReactNode {
  const [{ [side]: id = "" }, change] = useAddress();
  const { run, runs } = useData(RunChoices, { id, chosen: id !== "" }).data ?? {};
  const labels = new Map(
    [...(runs?.nodes ?? []), ...(run ? [run] : [])].map((one) => [
      one.id,
      `Run ${one.number} · ${one.scenario.name} · ${one.variation ?? words(one.status)}`,
    ]),
  );
  return (
    <Select
      label={`${words(side)} run`}
      value={id}
      options={[["", "Choose…"], ...labels]}
      onChange={(id) => change({ [side]: id })}
    />
  );
}

export function ComparePage(): ReactNode {
  const [{ first, second }] = useAddress();
  const pickers = (
    <>
      <RunPicker side="first" />
      <RunPicker side="second" />
    </>
  );
  return (
    <>
      <PageHeading title="Compare runs" tools={pickers} />
      {!first || !second || first === second ? (
        <Empty title="Choose two different runs">
          Their costs, options, inputs and dispatch are set side by side.
        </Empty>
      ) : (
        <Comparison key={first + second} before={first} after={second} />
      )}
    </>
  );
}
