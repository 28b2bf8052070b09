import type { ReactNode } from "react";
import { Link } from "wouter";
import type { RunView } from "../../client/fragments.ts";
import { graphql, type ResultOf } from "../../client/graphql.ts";
import { immutable, useData } from "../../client/use-data.ts";
import { HorizonChart } from "../../charts/horizon-chart.tsx";
import { edgeLabel, periodLabel } from "../../text/horizon.ts";
import { counted, figure, fixed, signed } from "../../text/numbers.ts";
import { words } from "../../text/words.ts";
import { Panel } from "../../ui/layout.tsx";
import type { PeriodChoice } from "../../ui/period-select.tsx";
import { Loaded } from "../../ui/states.tsx";
import { withQuery } from "../../ui/use-address.ts";
import { useSettled } from "../../ui/use-settled.ts";
import type { UnitRow } from "./unit-rows.ts";

const WhyUnit = graphql(`
  query WhyUnit($id: ID!, $name: String!) {
    run(id: $id) {
      schedule {
        explainUnit(name: $name) {
          costPerMwh
          marginalCost
          rule
          by
          message
          run {
            fromPeriod
            toPeriod
            revenue
            fuelCost
            startCost
            margin
          }
        }
      }
    }
  }
`);

type Answer = NonNullable<NonNullable<ResultOf<typeof WhyUnit>["run"]>["schedule"]>["explainUnit"][number];
type Props = RunView & { unit: UnitRow; choice: PeriodChoice };

function Account({ answer, unit, choice, runId, horizon, money }: Props & { answer: Answer }): ReactNode {
  const { costPerMwh, marginalCost, rule, by, message, run } = answer;
  const row = (label: ReactNode, value: string, tone?: string): ReactNode => (
    <div className={tone}>
      <dt>{label}</dt>
      <dd>{value}</dd>
    </div>
  );
  const period = String(choice.period + 1);
  const priceHref = unit.bus
    ? withQuery(`/runs/${runId}/buses`, { name: unit.bus, period })
    : withQuery(`/runs/${runId}/prices`, { period });
  return (
    <div className="form" role="group" aria-label="Why this unit">
      <p>
        {message}{" "}
        {rule === "LIMIT" && by && (
          <Link href={withQuery(`/runs/${runId}/limits`, { name: by })}>See the limit</Link>
        )}
        {rule === "LINE_RATING" && by && (
          <Link href={withQuery(`/runs/${runId}/lines`, { name: by })}>See the line</Link>
        )}
      </p>
      <dl className="account">
        {row(run ? "Its cost" : "Its cost at full output", `${fixed(costPerMwh, 2)} ${money}/MWh`)}
        {row(
          <Link href={priceHref}>Price {unit.bus ? `at ${unit.bus}` : `in ${unit.subsystem}`}</Link>,
          `${fixed(marginalCost, 2)} ${money}/MWh`,
        )}
      </dl>
      {run && (
        <dl className="account">
          {row("It runs", `${edgeLabel(horizon, run.fromPeriod - 1)} to ${edgeLabel(horizon, run.toPeriod)}`)}
          {row("Output at the price", fixed(run.revenue))}
          {row("Fuel", fixed(-run.fuelCost))}
          {run.startCost > 0 && row("Start and stop", fixed(-run.startCost))}
          {row(
            `${Math.round(run.margin) < 0 ? "Loss" : "Gain"} over that time`,
            `${signed(run.margin)} ${money}`,
            `total ${Math.round(run.margin) < 0 ? "bad" : "good"}`,
          )}
        </dl>
      )}
    </div>
  );
}

function WhyThisUnit(props: Props): ReactNode {
  const { runId, unit, horizon, money, choice } = props;
  const name = useSettled(unit.name);
  const answer = useData(WhyUnit, { id: runId, name }, immutable);
  return (
    <div aria-busy={answer.fetching || name !== unit.name}>
      <Loaded from={answer}>
        {({ run }) => {
          const periods = run!.schedule!.explainUnit;
          return (
            <>
              <Account {...props} answer={periods[choice.period]} />
              <HorizonChart
                label="Unit cost and price"
                horizon={horizon}
                quantity="Cost and price"
                unit={`${money}/MWh`}
                scale="fitted"
                height={170}
                choice={choice}
                series={[
                  {
                    name: "Its cost",
                    color: "var(--thermal)",
                    values: periods.map(({ costPerMwh }) => costPerMwh),
                  },
                  {
                    name: "Price",
                    color: "var(--text)",
                    values: periods.map(({ marginalCost }) => marginalCost),
                  },
                ]}
              />
            </>
          );
        }}
      </Loaded>
    </div>
  );
}

export function UnitDetail(props: Props): ReactNode {
  const { unit, choice, horizon } = props;
  const { name, kind, subsystem, mw, maxMw, state, starts } = unit;
  const { period } = choice;
  return (
    <Panel title={name} note={`${words(kind)} · ${subsystem} · ${counted(starts, "start")}`}>
      <div className="chosen-period" role="status" aria-label="Chosen period">
        <p className="note">{periodLabel(horizon, period)}</p>
        <strong>
          {words(state[period])}, {figure(mw[period])} of {figure(maxMw)} MW.
        </strong>
      </div>
      {kind === "thermal" && <WhyThisUnit {...props} />}
      <HorizonChart
        label="Unit output"
        horizon={horizon}
        quantity="Output"
        unit="MW"
        height={170}
        choice={choice}
        series={[
          { name: "Output", color: `var(--${kind})`, look: "above", values: mw },
          { name: "Max", color: "var(--text)", look: "dashed", values: mw.map(() => maxMw) },
        ]}
      />
    </Panel>
  );
}
