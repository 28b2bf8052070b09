import { type ReactNode, useMemo } from "react";
import type { RunView } from "../../client/fragments.ts";
import { graphql } from "../../client/graphql.ts";
import { immutable, useData } from "../../client/use-data.ts";
import { useShownHorizon } from "../../charts/time-span.tsx";
import { counted, fixed } from "../../text/numbers.ts";
import { matches } from "../../text/words.ts";
import { enumOptions, Input, Select } from "../../ui/fields.tsx";
import { Panel } from "../../ui/layout.tsx";
import { useChosenPeriod } from "../../ui/period-select.tsx";
import { Empty, Loaded } from "../../ui/states.tsx";
import { useAddress } from "../../ui/use-address.ts";
import { CommitmentMap } from "./commitment-map.tsx";
import { UnitDetail } from "./unit-detail.tsx";
import { type UnitRow, unitRows, UnitStates } from "./unit-rows.ts";

const Units = graphql(
  `
    query Units($id: ID!) {
      run(id: $id) {
        schedule {
          ...UnitStates
        }
      }
    }
  `,
  [UnitStates],
);

function isShown({ state }: UnitRow, show?: string): boolean {
  if (show === "running") return state.some((now) => now !== "OFF");
  return show !== "switching" || state.some((now) => now !== state[0]);
}

function Board({ all, ...view }: RunView & { all: UnitRow[] }): ReactNode {
  const horizon = useShownHorizon(view.horizon);
  const choice = useChosenPeriod(view.horizon);
  const [{ kind, subsystem, show, search = "", ...chosen }, change] = useAddress();
  const units = all.filter(
    (unit) =>
      (kind ?? unit.kind) === unit.kind &&
      (subsystem ?? unit.subsystem) === unit.subsystem &&
      isShown(unit, show) &&
      (!search || matches(unit.name, search)),
  );
  const row = Math.max(
    0,
    units.findIndex(({ id }) => id === chosen.unit),
  );
  const subsystems = [...new Set(all.map((unit) => unit.subsystem))].map((name) => [name, name] as const);
  const tools = (
    <>
      <Select
        label="Kind"
        value={kind}
        options={[["", "All"], ...enumOptions(["thermal", "hydro"])]}
        onChange={(kind) => change({ kind })}
      />
      <Select
        label="Subsystem"
        value={subsystem}
        options={[["", "All"], ...subsystems]}
        onChange={(subsystem) => change({ subsystem })}
      />
      <Select
        label="Show"
        value={show}
        options={[
          ["", "All"],
          ["running", "That run"],
          ["switching", "That start or stop"],
        ]}
        onChange={(show) => change({ show })}
      />
      <Input label="Find" type="search" size={10} value={search} onChange={(search) => change({ search })} />
    </>
  );
  const count = `${units.length < all.length ? `${fixed(units.length)} of ` : ""}${counted(all.length, "unit")}`;
  return (
    <div className="columns with-aside">
      <Panel title="Commitment" note={count} tools={tools}>
        {units.length === 0 ? (
          <Empty title="No unit matches" />
        ) : (
          <CommitmentMap
            units={units}
            horizon={horizon}
            row={row}
            period={choice.period}
            onChoose={({ id }, t) => change({ unit: id, period: String(t + 1) })}
          />
        )}
        <div className="legend map-key">
          <span className="thermal">
            <i className="shades" /> Thermal, from light to full load
          </span>
          <span className="hydro">
            <i className="shades" /> Hydro
          </span>
          <span className="thermal">
            <i className="ramp" /> Starting or stopping
          </span>
          <span>
            <i /> Off
          </span>
        </div>
      </Panel>
      {units[row] && <UnitDetail unit={units[row]} choice={choice} {...view} />}
    </div>
  );
}

export function Commitment(view: RunView): ReactNode {
  const loading = useData(Units, { id: view.runId }, immutable);
  const schedule = loading.data?.run?.schedule;
  const all = useMemo(() => (schedule ? unitRows(schedule) : []), [schedule]);
  return (
    <Loaded from={loading}>
      {() => (all.length > 0 ? <Board all={all} {...view} /> : <Empty title="This case has no units" />)}
    </Loaded>
  );
}
