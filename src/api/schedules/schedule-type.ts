import { Float, Int, ObjectType } from "type-graphql";
import { formatJson } from "../../formats/index.ts";
import { cutValue } from "../../model/physics.ts";
import type { CostBreakdown, Schedule } from "../../model/schedule.ts";
import { costOf } from "../../store/schedules/load-schedules.ts";
import { itemTypes, type ItemView } from "../cases/item-types.ts";
import { indicesOf, PeriodWindow, spanOf } from "../cases/periods.ts";
import { FileType, scheduleFile, type ScheduleFormat, ScheduleFormatEnum } from "../files/exports.ts";
import { type DecimalSeparator, DecimalSeparatorEnum } from "../files/file-input.ts";
import { caseOfRevision } from "../loaders/cases.ts";
import { scheduleOfRun } from "../loaders/dispatch.ts";
import { FILE_COST, listCost, plus, TYPICAL_LENGTH, WHOLE_CASE_COST } from "../schema-parts/costs.ts";
import { Maybe, MaybeParam, Param, Prop } from "../schema-parts/decorators.ts";
import { addMethod } from "../schema-parts/define-class.ts";
import { type Names, NamesParam } from "../schema-parts/named.ts";
import { systemParts, systemTypes } from "./area-types.ts";
import type { ScheduleReader } from "./schedule-reader.ts";
import { CostBreakdownType, VerificationType, verifyStored } from "./verification.ts";

type Window = PeriodWindow | null | undefined;

const WindowParam = (): ParameterDecorator =>
  MaybeParam(
    "window",
    () => PeriodWindow,
    "The periods to show, here and in all fields below. By default all.",
  );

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
  @Prop(() => Float, "Fuel, starts, deficit and future cost, in $.") readonly totalCost: number;
  @Prop(() => Float, "No schedule of the case costs less, in $.") readonly lowerBound: number;
  @Prop(() => Float, "Total cost less lower bound, as a share of the operating cost.") readonly gap: number;

  @Prop(
    () => Float,
    "Fuel, starts and deficit, plus how far the future cost moves from that of the initial volumes, in $.",
  )
  readonly operatingCost: number;

  @Prop(() => CostBreakdownType, "The cost by kind.") readonly cost: CostBreakdown;
  @Prop(() => String, "SHA-256, in hex, of the schedule as compact JSON with sorted keys.")
  readonly contentHash: string;

  constructor(readonly reader: ScheduleReader) {
    const { row } = reader;
    this.totalCost = row.totalCost;
    this.lowerBound = row.lowerBound;
    this.gap = row.gap;
    this.operatingCost = row.operatingCost;
    this.cost = costOf(row);
    this.contentHash = row.contentHash;
  }

  @Prop(() => String, "The schedule file, in JSON.", { complexity: 4 * WHOLE_CASE_COST })
  async document(): Promise<string> {
    return formatJson(await this.whole());
  }

  @Prop(() => FileType, "The schedule as a file to download.", { complexity: FILE_COST })
  async file(
    @Param("format", () => ScheduleFormatEnum, "The kind of file.", "JSON") format: ScheduleFormat,
    @Param("decimalSeparator", () => DecimalSeparatorEnum, "For CSV.", "POINT") separator: DecimalSeparator,
  ): Promise<FileType> {
    const { loads, revision } = this.reader;
    const [source, schedule] = await Promise.all([loads.get(caseOfRevision, revision.id), this.whole()]);
    return scheduleFile(source, schedule, format, separator);
  }

  @Prop(() => VerificationType, "The schedule checked afresh against its revision.", {
    complexity: plus(4 * WHOLE_CASE_COST),
  })
  verification(): Promise<VerificationType | undefined> {
    const { loads, row, revision } = this.reader;
    return verifyStored(loads, row.runId, revision.id);
  }

  @Maybe(() => ActiveCut, "The cut that sets the future cost; null if that is 0.", {
    complexity: plus(WHOLE_CASE_COST),
  })
  async activeCut(): Promise<ActiveCut | undefined> {
    const [cuts, reservoirs] = await Promise.all([
      this.reader.specs("futureCost"),
      this.reader.items("reservoirs"),
    ]);
    const finalHm3 = new Map(reservoirs.map(({ spec, dispatch }) => [spec.name, dispatch.volumeHm3.at(-1)]));
    const values = cuts.map((cut) => cutValue(cut, (name) => finalHm3.get(name) ?? 0));
    const value = Math.max(0, ...values);
    if (value === 0) return undefined;
    const index = values.indexOf(value);
    return {
      number: index + 1,
      value,
      cut: new itemTypes.futureCost.output(cuts[index], this.reader.horizon.periods),
    };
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

  private whole(): Promise<Schedule> {
    return this.reader.loads.require(scheduleOfRun, this.reader.row.runId, "schedule");
  }
}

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
