import { Float, Int, ObjectType } from "type-graphql";
import type {
  Conflict,
  ConflictKind,
  Stage,
  StageReport,
  StageStopReason,
  StopReason,
  SubproblemFamily,
} from "../../model/solve-result.ts";
import type { FailureCode } from "../../store/runs/close-run.ts";
import { defineEnum, Maybe, Prop } from "../schema-parts/decorators.ts";

export const StageEnum = defineEnum<Stage>("Stage", "A stage of the solver.", {
  DUAL: "Finds the lower bound and the prices.",
  RECOVERY: "Turns the dual solution into unit choices.",
  DISPATCH: "Makes the schedule exactly feasible.",
});

export const StopReasonEnum = defineEnum<StopReason | FailureCode>("StopReason", "Why a run ended.", {
  GAP_REACHED: "The gap asked for was reached.",
  SEARCH_EXHAUSTED: "The search had nothing left to try.",
  STALLED: "The search stopped making progress.",
  TIME_LIMIT: "The time limit was reached.",
  CANCELLED: "It was cancelled.",
  PROVEN_INFEASIBLE: "No schedule exists.",
  SOLVER_ERROR: "The LP solver failed.",
  OUT_OF_MEMORY: "It passed its memory cap.",
  WORKER_LOST: "Its worker died on every attempt.",
  INTERNAL_ERROR: "A fault in the program.",
});

const StageStopReasonEnum = defineEnum<StageStopReason>("StageStopReason", "Why a stage ended.", {
  CONVERGED: "It met its tolerance.",
  ITERATION_LIMIT: "It used all its iterations.",
  STALLED: "It stopped making progress.",
  INTERRUPTED: "The time limit or a cancel cut it short.",
  INFEASIBLE: "It met rules that cannot all hold.",
});

const FamilyEnum = defineEnum<SubproblemFamily>("SubproblemFamily", "A kind of subproblem.", {
  MASTER: "The LP that holds the demand and hydraulic subproblems whole.",
  DEMAND: "Demand with interchanges.",
  HYDRAULIC: "Reservoirs, travel times and future cost.",
  HYDRO_UNITS: "Unit commitment in each plant and period.",
  THERMAL_UNITS: "Commitment of each thermal unit.",
});

const ConflictKindEnum = defineEnum<ConflictKind>("ConflictKind", "What cannot be met.", {
  SUPPLY_SHORT:
    "The demand of a subsystem, or of an island named by its first bus, is above all that can reach it.",
  SUPPLY_SURPLUS: "Output that cannot be turned down is above the demand of a subsystem or an island.",
  RESERVE_SHORT: "A reserve cannot be held.",
  WATER_SHORT: "A reservoir lacks water.",
  WATER_SURPLUS: "A reservoir has water that it can neither hold nor release.",
  THERMAL_UNIT: "A thermal unit's own rules exclude each other.",
  PLANT: "A plant's own rules exclude each other.",
  LIMIT: "A limit with no penalty cannot be held.",
  STORAGE: "A storage cannot stay within its limits of energy.",
  LINE: "A line's flow cannot stay within its rating.",
});

@ObjectType("StageReport", { description: "What one stage of a run took." })
export class StageReportType implements StageReport {
  @Prop(() => StageEnum, "The stage.") stage!: Stage;
  @Prop(() => Int, "How many iterations it made.") iterations!: number;
  @Prop(() => Float, "The time that it took, in s.") seconds!: number;
  @Prop(() => StageStopReasonEnum, "Why it ended.") stopReason!: StageStopReason;
}

@ObjectType({ description: "The time that a run spent on one kind of subproblem." })
export class FamilyReport {
  @Prop(() => FamilyEnum, "The kind of subproblem.") family!: SubproblemFamily;
  @Prop(() => Float, "The time, in s.") seconds!: number;
}

@ObjectType("Conflict", { description: "One reason why a case has no schedule." })
export class ConflictType implements Conflict {
  @Prop(() => ConflictKindEnum, "What cannot be met.") kind!: ConflictKind;
  @Prop(() => String, "The subsystem, reserve, reservoir or thermal unit.") name!: string;
  @Prop(() => [Int], "The periods concerned, counted from 1.") periods!: number[];
  @Maybe(
    () => Float,
    "The largest miss in MW, or for water the total in hm³. Null where rules exclude each other.",
  )
  amount?: number;
  @Prop(() => String, "The conflict in a sentence.") message!: string;
}
