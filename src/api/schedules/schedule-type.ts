import type { ComplexityEstimator } from "graphql-query-complexity";
import { Args, Ctx, Float, ID, Int, ObjectType } from "type-graphql";
import { explainPricesTask, explainSpillTask, explainUnitTask } from "../../jobs/tasks/plan.ts";
import { scheduleDocumentTask, scheduleFileTask } from "../../jobs/tasks/write-files.ts";
import type { CostBreakdown } from "../../model/schedule.ts";
import { activeCut } from "../../planning/active-cut.ts";
import { holds, indicesOf, nonEmptySpanOf, spanOf } from "../../planning/windows.ts";
import { costOf } from "../../store/schedules/load-schedules.ts";
import { itemTypes, type ItemView } from "../cases/item-types.ts";
import { PeriodWindow } from "../cases/periods.ts";
import type { Context } from "../context.ts";
import { FileType, type ScheduleFormat, ScheduleFormatEnum } from "../files/exports.ts";
import { type DecimalSeparator, DecimalSeparatorEnum, separators } from "../files/file-input.ts";
import { FILE_COST, listCost, plus, TYPICAL_LENGTH, WHOLE_CASE_COST } from "../schema-parts/costs.ts";
import { Maybe, MaybeParam, Param, Prop } from "../schema-parts/decorators.ts";
import { addMethod } from "../schema-parts/define-class.ts";
import { type Names, NamesParam } from "../schema-parts/named.ts";
import { systemParts, systemTypes } from "./area-types.ts";
import { PriceExplanationType, SpillExplanationType, UnitExplanationType } from "./explanation-types.ts";
import { GridScheduleType } from "./grid/grid-type.ts";
import { countLimits, LimitArgs, LimitCounts, limitTypes, selectLimits } from "./limit-types.ts";
import type { ScheduleReader } from "./schedule-reader.ts";
import { CostBreakdownType, VerificationType, verifyStored } from "./verification.ts";

type Window = PeriodWindow | null | undefined;

const WindowParam = (): ParameterDecorator =>
  MaybeParam(
    "window",
    () => PeriodWindow,
    "The periods to show, here and in all fields below. By default all.",
  );

const limitsCost: ComplexityEstimator = ({ args, childComplexity }) =>
  1 +
  Math.min(args.names?.length ?? Infinity, Math.max(0, args.limit ?? Infinity), TYPICAL_LENGTH.limits) *
    childComplexity;

/** It reads the whole case and schedule. */
const explanationCost = plus(4 * WHOLE_CASE_COST);

@ObjectType({ description: "The cut that sets the future cost." })
class ActiveCut {
  @Prop(() => Int, "Its place among the case's cuts, from 1.") number!: number;
  @Prop(() => Float, "Its value at the final volumes, in $.") value!: number;
  @Prop(() => itemTypes.futureCost.output, "Its coefficients.") cut!: ItemView;
}

@ObjectType("Schedule", {
  description: "A dispatch that has passed the verifier. $ stands for the case's currency.",
})
export class ScheduleType {
  @Prop(() => ID, "Its id, which is that of its run.") readonly id: string;
  @Prop(() => Float, "Fuel, starts, deficit, penalties, contracts and future cost, in $.")
  readonly totalCost: number;
  @Prop(() => Float, "No schedule of the case costs less, in $.") readonly lowerBound: number;
  @Prop(() => Float, "Total cost less lower bound, as a share of the operating cost.") readonly gap: number;

  @Prop(
    () => Float,
    "Fuel, starts, deficit and penalties, plus the size of the contracts' net cost and how far the future cost moves from that of the initial volumes, in $.",
  )
  readonly operatingCost: number;

  @Prop(() => CostBreakdownType, "The cost by kind.") readonly cost: CostBreakdown;
  @Prop(() => String, "SHA-256, in hex, of the schedule as compact JSON with sorted keys.")
  readonly contentHash: string;

  constructor(readonly reader: ScheduleReader) {
    const { row } = reader;
    this.id = row.runId;
    this.totalCost = row.totalCost;
    this.lowerBound = row.lowerBound;
    this.gap = row.gap;
    this.operatingCost = row.operatingCost;
    this.cost = costOf(row);
    this.contentHash = row.contentHash;
  }

  @Prop(() => String, "The schedule file, in JSON.", { complexity: 4 * WHOLE_CASE_COST })
  document(@Ctx() { offload }: Context): Promise<string> {
    return offload(scheduleDocumentTask, { runId: this.id });
  }

  @Prop(() => FileType, "The schedule as a file to download.", { complexity: FILE_COST })
  file(
    @Ctx() { offload }: Context,
    @Param("format", () => ScheduleFormatEnum, "The kind of file.", "JSON") format: ScheduleFormat,
    @Param("decimalSeparator", () => DecimalSeparatorEnum, "For CSV.", "POINT") separator: DecimalSeparator,
    @MaybeParam(
      "wholeGrid",
      () => Boolean,
      "Whether a workbook or CSV lists every line's flow and every bus's price. By default only for a small grid.",
    )
    wholeGrid?: boolean | null,
  ): Promise<FileType> {
    return offload(scheduleFileTask, {
      ...this.reader.stored,
      format,
      wholeGrid: wholeGrid ?? undefined,
      decimalSeparator: separators[separator],
    });
  }

  @Prop(() => VerificationType, "The schedule checked afresh against its revision.", {
    complexity: plus(4 * WHOLE_CASE_COST),
  })
  verification(@Ctx() context: Context): Promise<VerificationType | undefined> {
    return verifyStored(context, this.id, this.reader.revision.id);
  }

  @Maybe(() => ActiveCut, "The cut that sets the future cost; null if that is 0.", {
    complexity: plus(WHOLE_CASE_COST),
  })
  async activeCut(): Promise<ActiveCut | undefined> {
    const { reader } = this;
    const { horizon } = reader;
    const valuesTravel = reader.revision.valueTravellingWater === true;
    const [cuts, reservoirs, channels] = await Promise.all([
      reader.specs("futureCost"),
      reader.items("reservoirs"),
      valuesTravel ? reader.items("channels") : [],
    ]);
    const active = activeCut({ horizon, cuts, valuesTravel, reservoirs, channels });
    return (
      active && { ...active, cut: new itemTypes.futureCost.output(cuts[active.number - 1], horizon.periods) }
    );
  }

  @Prop(() => systemTypes.series, "Totals of the whole system by technology.", {
    complexity: plus(WHOLE_CASE_COST),
  })
  system(@WindowParam() window: Window): object {
    return new systemTypes.series({ reader: this.reader }, spanOf(this.reader.horizon, window));
  }

  @Prop(() => [systemTypes.period], "Period by period, with everything that happens in each.", {
    complexity: listCost(TYPICAL_LENGTH.periods),
  })
  periods(@WindowParam() window: Window): object[] {
    const system = { reader: this.reader };
    return indicesOf(spanOf(this.reader.horizon, window)).map(
      (index) => new systemTypes.period(system, index),
    );
  }

  @Maybe(() => GridScheduleType, "Flows on the grid and prices at its buses; null for a case with no grid.")
  grid(@WindowParam() window: Window): GridScheduleType | undefined {
    const { reader } = this;
    return reader.hasGrid ? new GridScheduleType(reader, nonEmptySpanOf(reader.horizon, window)) : undefined;
  }

  @Prop(() => [limitTypes.series], "The operating limits. Statuses and order are those within the window.", {
    complexity: limitsCost,
  })
  async limits(@Args(() => LimitArgs) args: LimitArgs, @WindowParam() window: Window): Promise<object[]> {
    const span = spanOf(this.reader.horizon, window);
    return (await selectLimits(this.reader, args, span)).map((limit) => new limitTypes.series(limit, span));
  }

  @Prop(() => LimitCounts, "How many limits are broken, and how many bind.", {
    complexity: plus(WHOLE_CASE_COST),
  })
  async limitCounts(@WindowParam() window: Window): Promise<LimitCounts> {
    const span = spanOf(this.reader.horizon, window);
    return countLimits(await selectLimits(this.reader, {}, span), span);
  }

  @Prop(
    () => [PriceExplanationType],
    "Why this price? One answer for each group of subsystems that share one.",
    {
      complexity: explanationCost,
    },
  )
  async explainPrices(
    @Ctx() { offload }: Context,
    @Param("period", () => Int, "The period, from 1.") period: number,
  ): Promise<PriceExplanationType[]> {
    const found = await offload(explainPricesTask, { ...this.reader.stored, period });
    return found.map((each) => new PriceExplanationType(each, this.reader, period - 1));
  }

  @Prop(() => [UnitExplanationType], "Why this unit? One answer for each period.", {
    complexity: explanationCost,
  })
  async explainUnit(
    @Ctx() { offload }: Context,
    @Param("name", () => String, "The thermal unit's name.") name: string,
    @WindowParam() window: Window,
  ): Promise<UnitExplanationType[]> {
    const span = spanOf(this.reader.horizon, window);
    return (await offload(explainUnitTask, { ...this.reader.stored, name })).slice(span.start, span.end);
  }

  @Prop(() => [SpillExplanationType], "Why this spill? One answer for each period that has any.", {
    complexity: explanationCost,
  })
  async explainSpill(
    @Ctx() { offload }: Context,
    @Param("name", () => String, "The reservoir's name.") name: string,
    @WindowParam() window: Window,
  ): Promise<SpillExplanationType[]> {
    const span = spanOf(this.reader.horizon, window);
    const found = await offload(explainSpillTask, { ...this.reader.stored, name });
    return found.filter(({ period }) => holds(span, period - 1));
  }
}

addMethod(
  systemTypes.period,
  "limits",
  [
    () => [limitTypes.period],
    "The operating limits, with their status in this period.",
    { complexity: limitsCost },
  ],
  [Args(() => LimitArgs) as ParameterDecorator],
  async ({ item, index }, args: LimitArgs) => {
    const limits = await selectLimits(item.reader, args, { start: index, end: index + 1 });
    return limits.map((limit) => new limitTypes.period(limit, index));
  },
);

for (const [key, { types, description, typicalLength, read }] of Object.entries(systemParts)) {
  addMethod(
    ScheduleType,
    key,
    [() => [types.series], description, { complexity: listCost(typicalLength) }],
    [NamesParam(), WindowParam()],
    async ({ reader }, names: Names, window: Window) => {
      const span = spanOf(reader.horizon, window);
      return (await read({ reader }, names)).map((item) => new types.series(item, span));
    },
  );
}
