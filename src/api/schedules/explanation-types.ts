import { Float, Int, ObjectType } from "type-graphql";
import type { ThermalState } from "../../model/schedule.ts";
import type { FullLink, PriceExplanation } from "../../planning/explaining/price.ts";
import { type Source, SOURCE_KINDS } from "../../planning/explaining/sources.ts";
import { BYPASS_CAUSES, RELEASE_CAUSES, type SpillExplanation } from "../../planning/explaining/spill.ts";
import { UNIT_RULES } from "../../planning/explaining/unit-rules.ts";
import type { UnitExplanation, UnitRun } from "../../planning/explaining/unit.ts";
import { listCost } from "../schema-parts/costs.ts";
import { defineEnum, Maybe, Prop } from "../schema-parts/decorators.ts";
import { limitTypes } from "./limit-types.ts";
import type { ScheduleReader } from "./schedule-reader.ts";
import { ThermalStateEnum } from "./thermal-types.ts";

const SourceKindEnum = defineEnum("SourceKind", "How a source would meet more load.", SOURCE_KINDS);
const UnitRuleEnum = defineEnum("UnitRule", "What holds a thermal unit in its state.", UNIT_RULES);
const ReleaseCauseEnum = defineEnum("ReleaseCause", "Why spilled water is not kept.", RELEASE_CAUSES);
const BypassCauseEnum = defineEnum("BypassCause", "Why spilled water is not turbined.", BYPASS_CAUSES);

/** About how many limits have a price in one period. */
const PRICED_LIMITS = 30;

@ObjectType("MarginalSource", {
  description: "Something that could meet a little more load, with the units' states kept.",
})
class SourceType implements Source {
  @Prop(() => SourceKindEnum, "How it would.") kind!: Source["kind"];
  @Prop(() => String, "Its name; for a deficit, the subsystem's.") name!: string;
  @Prop(() => String, "Its subsystem.") subsystem!: string;
  @Prop(() => Float, "What it gives now, in MW; negative for a pump.") mw!: number;
  @Prop(() => Float, "How much more it could give, in MW.") roomMw!: number;
  @Prop(() => Float, "The cost of its next MWh, `limitCost` included, in $/MWh.") costPerMwh!: number;
  @Prop(() => Float, "What the prices of the limits on it add, in $/MWh.") limitCost!: number;
  @Maybe(() => Float, "For water: its value where it is, less that where it would go, in $/hm³.")
  netWaterValue?: number;
  @Maybe(() => Float, "For water: what one more hm³ gives, in MWh.") mwhPerHm3?: number;
}

@ObjectType("FullLink", { description: "An interchange at its limit, between two prices." })
class FullLinkType implements FullLink {
  @Prop(() => String, "The subsystem that sends.") from!: string;
  @Prop(() => String, "The subsystem that receives.") to!: string;
  @Prop(() => Float, "Its transfer, in MW.") mw!: number;
  @Prop(() => Float, "The price where it arrives, less that where it leaves, in $/MWh.")
  priceDifference!: number;
}

@ObjectType("PriceExplanation", {
  description: "What sets the marginal cost of some subsystems in one period.",
})
export class PriceExplanationType {
  @Prop(() => [String], "Linked subsystems that share the price.") subsystems!: string[];
  @Prop(() => Float, "The price, in $/MWh.") marginalCost!: number;
  @Prop(
    () => [SourceType],
    "The sources whose next MWh costs that, the clearest first. Empty if no single one does.",
  )
  setters!: Source[];
  @Maybe(() => SourceType, "The cheapest source that costs more.") next?: Source;
  @Prop(() => [FullLinkType], "The interchanges at their limit that lead in or out.") links!: FullLink[];
  @Prop(() => String, "The cause in a sentence or two.") message!: string;
  private readonly limitNames: string[];

  constructor(
    { limits, ...figures }: PriceExplanation,
    private readonly reader: ScheduleReader,
    private readonly index: number,
  ) {
    Object.assign(this, figures);
    this.limitNames = limits;
  }

  @Prop(
    () => [limitTypes.period],
    "The limits with a price that bear on these subsystems: those on interchanges, those on the first setter, then the rest, each by price.",
    {
      complexity: listCost(PRICED_LIMITS),
    },
  )
  async limits(): Promise<object[]> {
    if (this.limitNames.length === 0) return [];
    const found = await this.reader.items("limits", this.limitNames);
    const byName = new Map(found.map((limit) => [limit.spec.name, limit]));
    return this.limitNames.map((name) => new limitTypes.period(byName.get(name)!, this.index));
  }
}

@ObjectType("UnitRun", {
  description: "A thermal unit's account from a start to the next stop, at the marginal cost.",
})
class UnitRunType implements UnitRun {
  @Prop(() => Int, "Its first period, from 1.") fromPeriod!: number;
  @Prop(() => Int, "Its last period.") toPeriod!: number;
  @Prop(() => Float, "Its output, in MWh.") energyMwh!: number;
  @Prop(() => Float, "That output at the marginal cost, in $.") revenue!: number;
  @Prop(() => Float, "Its fuel, in $.") fuelCost!: number;
  @Prop(() => Float, "Its start and its stop, in $.") startCost!: number;
  @Prop(() => Float, "Revenue less both costs, in $.") margin!: number;
}

@ObjectType("UnitExplanation", { description: "Why a thermal unit is in its state in one period." })
export class UnitExplanationType implements UnitExplanation {
  @Prop(() => Int, "The period, from 1.") period!: number;
  @Prop(() => ThermalStateEnum, "Its state.") state!: ThermalState;
  @Prop(() => Float, "Its output, in MW.") mw!: number;
  @Prop(() => Float, "Its fuel at that output or, when it is OFF, at full output, in $/MWh.")
  costPerMwh!: number;
  @Prop(() => Float, "Its subsystem's marginal cost, in $/MWh.") marginalCost!: number;
  @Prop(() => UnitRuleEnum, "What holds it.") rule!: UnitExplanation["rule"];
  @Maybe(() => String, "The name of the limit, reserve or other unit that the rule is about.") by?: string;
  @Maybe(() => UnitRunType, "The run that the period belongs to; null when it is OFF.") run?: UnitRun;
  @Prop(() => String, "The rule in a sentence, with its numbers.") message!: string;
}

@ObjectType("SpillExplanation", { description: "Why a reservoir spills in one period." })
export class SpillExplanationType implements SpillExplanation {
  @Prop(() => Int, "The period, from 1.") period!: number;
  @Prop(() => Float, "Spill, in m³/s.") spillM3s!: number;
  @Prop(() => Float, "Turbined flow, in m³/s.") turbinedM3s!: number;
  @Prop(() => Float, "What the water is worth here, in $/hm³.") waterValue!: number;
  @Prop(() => Float, "What it is worth where it arrives, in $/hm³.") downstreamValue!: number;
  @Prop(() => ReleaseCauseEnum, "Why it is not kept.") release!: SpillExplanation["release"];
  @Prop(() => BypassCauseEnum, "Why it is not turbined.") bypass!: SpillExplanation["bypass"];
  @Prop(() => [String], "The names of the limits behind either cause.") limits!: string[];
  @Prop(() => String, "Both causes in words, with their numbers.") message!: string;
}
