import { Float, InputType, Int } from "type-graphql";
import { PeriodWindow } from "../cases/periods.ts";
import { type EditInput, ScenarioEdit } from "../edits/scenario-edit.ts";
import { type GivenOptions, SolveOptionsInput } from "../runs/solve-options.ts";
import { Maybe, Prop } from "../schema-parts/decorators.ts";

@InputType({ description: "Multiplies a series." })
class Scaling {
  @Prop(() => Float, "The factor: 1.05 adds 5 %.") factor!: number;
  @Maybe(() => [String], "The items to scale. By default all.") names?: string[] | null;
  @Maybe(() => PeriodWindow, "The periods to scale. By default all.") window?: PeriodWindow | null;
}

@InputType({
  description:
    "Takes something out of service. Give one of `thermalUnit`, `reservoir`, `line` and `link`. The minimum of a limit on the idle item alone is waived.",
})
class Outage {
  @Maybe(
    () => String,
    "A thermal unit, or a plant with all its configurations. Unless `forced`, it loses `mustRun` and, if it is out later than period 1, must stop in time.",
  )
  thermalUnit?: string | null;
  @Maybe(
    () => Boolean,
    "The thermal unit trips: it stops at once, whatever its ramps, minimum time or `mustRun`.",
  )
  forced?: boolean | null;
  @Maybe(() => String, "The reservoir of a hydro plant. It owes no reserve while all its units are out.")
  reservoir?: string | null;
  @Maybe(() => String, "One of the plant's unit groups. By default each.") unitGroup?: string | null;
  @Maybe(() => Int, "How many units of the group. By default all.") units?: number | null;
  @Maybe(() => String, "A line of the grid. The flows find other ways, or the grid falls into islands.")
  line?: string | null;
  @Maybe(() => String, "A direct-current link of the grid.") link?: string | null;
  @Maybe(() => PeriodWindow, "When. By default throughout.") window?: PeriodWindow | null;
}

@InputType({ description: "One run of a study: what differs from the study's revision and options." })
export class Variation {
  @Prop(() => String, "Its name in the table, unique in the study.") name!: string;
  @Maybe(
    () => [Scaling],
    "Scales the demand of subsystems. On a grid that scales their buses, and a name may be that of a bus.",
  )
  demand?: Scaling[] | null;
  @Maybe(() => [Scaling], "Scales the inflow of reservoirs.") inflows?: Scaling[] | null;
  @Maybe(() => [Scaling], "Scales the output on offer of renewables.") renewables?: Scaling[] | null;
  @Maybe(() => [Scaling], 'Scales the largest transfer of interchanges, named "from → to".')
  interchanges?: Scaling[] | null;
  @Maybe(() => [Scaling], "Scales the ratings of a grid's lines.") lineRatings?: Scaling[] | null;
  @Maybe(() => Float, "A factor on the constant of every future-cost cut.") futureCostConstantFactor?:
    number | null;
  @Maybe(() => [Outage], "Units, lines and links out of service.") outages?: Outage[] | null;
  @Maybe(() => [String], "The names of limits to remove.") liftLimits?: string[] | null;
  @Maybe(() => Boolean, "Lets hydro units run anywhere from 0 to their top, in every stage.") relaxZones?:
    boolean | null;
  @Maybe(() => [ScenarioEdit], "Any other changes to the case. They apply last.") edits?: EditInput[] | null;
  @Maybe(() => SolveOptionsInput, "Options that replace the study's.") options?: GivenOptions;
}
