import { type ReactNode, useMemo } from "react";
import type { RunView } from "../../client/fragments.ts";
import { type Enum, graphql } from "../../client/graphql.ts";
import { immutable, useData } from "../../client/use-data.ts";
import { HorizonChart } from "../../charts/horizon-chart.tsx";
import { type Horizon, periodLabel } from "../../text/horizon.ts";
import { counted, figure, fixed } from "../../text/numbers.ts";
import { matches, words } from "../../text/words.ts";
import { enumOptions, Input, Select } from "../../ui/fields.tsx";
import { Panel } from "../../ui/layout.tsx";
import { Empty, Loaded } from "../../ui/states.tsx";
import { useAddress } from "../../ui/use-address.ts";
import { CommitmentMap } from "./commitment-map.tsx";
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

const reasons: Record<Enum<"DispatchReason">, string> = {
  IN_MERIT: "Its output pays for its fuel at the marginal cost.",
  COMMITTED: "It runs at a loss, for the sake of other periods, a reserve, a saved start or the balance.",
  MUST_RUN: "It must run.",
  MIN_UP_TIME: "It runs at a loss: it started too recently to stop.",
  MIN_DOWN_TIME: "It stopped too recently to start.",
  RAMP_DOWN: "It runs at a loss: its last output was too high to stop from.",
  TRAJECTORY: "It follows its trajectory.",
  NOT_COMMITTED: "The schedule found no gain in running it.",
  UNAVAILABLE: "It is unavailable.",
};

function isShown({ state }: UnitRow, show?: string): boolean {
  if (show === "running") return state.some((now) => now !== "OFF");
  return show !== "switching" || state.some((now) => now !== state[0]);
}

function Detail({ unit, period, horizon }: { unit: UnitRow; period: number; horizon: Horizon }): ReactNode {
  const { name, kind, subsystem, mw, maxMw, state, reason } = unit;
  return (
    <Panel title={name} note={`${words(kind)} · ${subsystem}`}>
      <div className="form" role="status" aria-label="Chosen period">
        <p className="note">{periodLabel(horizon, period)}</p>
        <p>
          <strong>
            {words(state[period])}, {figure(mw[period])} of {figure(maxMw)} MW.
          </strong>{" "}
          {reason && reasons[reason[period]]}
        </p>
      </div>
      <HorizonChart
        label="Unit output"
        horizon={horizon}
        quantity="Output"
        unit="MW"
        series={[
          { name: "Output", color: `var(--${kind})`, look: "above", values: mw },
          { name: "Largest", color: "var(--text)", look: "dashed", values: mw.map(() => maxMw) },
        ]}
      />
    </Panel>
  );
}

function Board({ all, horizon }: { all: UnitRow[]; horizon: Horizon }): ReactNode {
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
  const period = Math.max(0, Math.min((Number(chosen.period) | 0) - 1, horizon.periods - 1));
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
            period={period}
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
      {units[row] && <Detail unit={units[row]} period={period} horizon={horizon} />}
    </div>
  );
}

export function Commitment({ runId, horizon }: RunView): ReactNode {
  const loading = useData(Units, { id: runId }, immutable);
  const schedule = loading.data?.run?.schedule;
  const all = useMemo(() => (schedule ? unitRows(schedule) : []), [schedule]);
  return (
    <Loaded from={loading}>
      {() =>
        all.length > 0 ? <Board all={all} horizon={horizon} /> : <Empty title="This case has no units" />
      }
    </Loaded>
  );
}
