import { exchangesTask, unitPricesTask } from "../../jobs/tasks/read-grid.ts";
import type { StoredRun } from "../../jobs/tasks/stored-run.ts";
import type { Horizon, Reservoir, UnitGroup } from "../../model/case.ts";
import { hoursOf } from "../../model/periods.ts";
import type { HydroUnitSchedule } from "../../model/schedule.ts";
import { expand, type Series } from "../../model/series.ts";
import { labelOf } from "../../model/verifier/match.ts";
import type { Exchange } from "../../planning/grid/subsystems.ts";
import type { Revision, Run, Schedule as ScheduleRow } from "../../store/generated/client.ts";
import { horizonOf } from "../../store/revisions/load-cases.ts";
import type { CaseList, ItemOf } from "../../store/revisions/load-items.ts";
import type { DispatchList, DispatchOf } from "../../store/schedules/load-dispatch.ts";
import type { Context } from "../context.ts";
import { loadCaseList } from "../loaders/cases.ts";
import { loadDispatchList } from "../loaders/dispatch.ts";
import { hasGrid } from "../loaders/grid.ts";
import type { Loads } from "../loaders/loads.ts";
import { revisionById, scheduleRowOfRun } from "../loaders/rows.ts";
import type { Offload } from "../offload.ts";
import type { Names } from "../schema-parts/named.ts";

export interface Scheduled {
  reader: ScheduleReader;
}

/** An item of the case beside what the schedule says of it. */
export interface Dispatched<L extends DispatchList> extends Scheduled {
  spec: ItemOf<L>;
  dispatch: DispatchOf<L>;
}

export interface HydroUnit extends Scheduled {
  reservoir: Dispatched<"reservoirs">;
  group: UnitGroup;
  /** Within the group, from 1. */
  number: number;
  dispatch: HydroUnitSchedule;
}

/** A stored schedule, read piece by piece as a query asks for it. */
export class ScheduleReader {
  readonly horizon: Horizon;
  /** The length of each period. */
  readonly hours: number[];
  readonly hasGrid: boolean;
  /** How a task finds it. */
  readonly stored: StoredRun;
  private exchangeList?: Promise<Exchange[]>;
  private pricesByUnit?: Promise<Map<string, number[]>>;

  private constructor(
    readonly loads: Loads,
    readonly offload: Offload,
    readonly row: ScheduleRow,
    readonly revision: Revision,
  ) {
    this.horizon = horizonOf(revision);
    this.hours = hoursOf(this.horizon);
    this.hasGrid = hasGrid(revision);
    this.stored = { runId: row.runId, revisionId: revision.id };
  }

  static async open({ loads, offload }: Context, run: Run): Promise<ScheduleReader | undefined> {
    // Judged by the run's own row, so that one answer never shows a schedule beside RUNNING.
    if (!run.finishedAt) return undefined;
    const [row, revision] = await Promise.all([
      loads.get(scheduleRowOfRun, run.id),
      loads.require(revisionById, run.revisionId, "revision"),
    ]);
    return row && new ScheduleReader(loads, offload, row, revision);
  }

  /** At least the named ones. */
  specs<L extends CaseList>(list: L, names?: Names): Promise<ItemOf<L>[]> {
    return loadCaseList(this.loads, list, { revisionId: this.revision.id, names: names ?? undefined });
  }

  /** In the case's order. Only the dispatch of the items kept is read. */
  async items<L extends DispatchList>(
    list: L,
    names?: Names,
    keep: (spec: ItemOf<L>) => boolean = () => true,
  ): Promise<Dispatched<L>[]> {
    const wanted = names && new Set(names);
    const specs = (await this.specs(list, names)).filter(
      (spec) => keep(spec) && (wanted?.has(labelOf(spec)) ?? true),
    );
    if (specs.length === 0) return [];
    const found = await loadDispatchList(this.loads, list, {
      runId: this.row.runId,
      names: specs.map(labelOf),
    });
    const byLabel = new Map(found.map((dispatch) => [labelOf(dispatch), dispatch]));
    return specs.map((spec) => ({ reader: this, spec, dispatch: byLabel.get(labelOf(spec))! }));
  }

  plants(names?: Names, subsystem?: string): Promise<Dispatched<"reservoirs">[]> {
    const keep = ({ plant }: Reservoir): boolean =>
      !!plant && (subsystem ?? plant.subsystem) === plant.subsystem;
    return this.items("reservoirs", names, keep);
  }

  /** On a grid: the net flows between subsystems. */
  exchanges(): Promise<Exchange[]> {
    return (this.exchangeList ??= this.offload(exchangesTask, this.stored));
  }

  /** On a grid: the price at each thermal unit's bus, by the unit's name. */
  unitPrices(): Promise<Map<string, number[]>> {
    return (this.pricesByUnit ??= this.offload(unitPricesTask, this.stored));
  }

  expand(series: Series | undefined, fallback = 0): number[] {
    return expand(series, this.horizon.periods, fallback);
  }

  /** Period by period. */
  sum(series: number[][]): number[] {
    const total = this.expand(0);
    for (const values of series) for (let t = 0; t < total.length; t++) total[t] += values[t];
    return total;
  }
}

export function unitsOf(reservoir: Dispatched<"reservoirs">): HydroUnit[] {
  const { reader, spec, dispatch } = reservoir;
  return (spec.plant?.unitGroups ?? []).flatMap((group) => {
    const units = dispatch.unitGroups.find(({ name }) => name === group.name)?.units ?? [];
    return units.map((unit, i) => ({ reader, reservoir, group, number: i + 1, dispatch: unit }));
  });
}
