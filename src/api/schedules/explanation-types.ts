import { Float, Int, ObjectType } from "type-graphql";
import type { ThermalState } from "../../model/schedule.ts";
import type { CongestedLine, Congestion, FullLink } from "../../planning/explaining/congestion.ts";
import type { PriceExplanation } from "../../planning/explaining/price.ts";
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
  @Maybe(() => String, "On a grid: its bus; for a plant, the one with most of its output.") bus?: string;
  @Maybe(() => Float, "On a grid: the price there, in $/MWh; for a plant, the mean over its buses.")
  busPrice?: number;
  @Prop(() => Float, "What it gives now, in MW; negative for a pump.") mw!: number;
  @Prop(() => Float, "How much more it could give, in MW.") roomMw!: number;
  @Prop(() => Float, "The cost of its next MWh, `limitCost` included, in $/MWh.") costPerMwh!: number;
  @Prop(() => Float, "What the prices of the limits on it add, in $/MWh.") limitCost!: number;
  @Maybe(() => Float, "For water: its value where it is, less that where it would go, in $/hm³.")
  netWaterValue?: number;
  @Maybe(() => Float, "For water: what one more hm³ gives, in MWh.") mwhPerHm3?: number;
}

@ObjectType("FullLink", {
  description: "An interchange or a direct-current link at its limit, between two prices.",
})
class FullLinkType implements FullLink {
  @Maybe(() => String, "A direct-current link's name; null for an interchange.") name?: string;
  @Prop(() => String, "The subsystem or, on a grid, the bus that can send no more.") from!: string;
  @Prop(() => String, "The subsystem or bus that receives.") to!: string;
  @Prop(() => Float, "Its transfer, in MW.") mw!: number;
  @Prop(() => Float, "The price where it arrives, less that where it leaves, in $/MWh.")
  priceDifference!: number;
}

@ObjectType("CongestedLine", {
  description: "A line with a price, and what it adds to the mean price of some subsystems.",
})
class CongestedLineType implements CongestedLine {
  @Prop(() => String, "Its name.") name!: string;
  @Prop(() => String, "The bus that a positive flow leaves.") from!: string;
  @Prop(() => String, "The bus that a positive flow reaches.") to!: string;
  @Prop(() => Float, "Its flow, in MW.") mw!: number;
  @Maybe(() => Float, "Its rating, in MW; null if it has none.") maxMw?: number;
  @Prop(
    () => Float,
    "What one more MW from `from` to `to` costs, through its rating and any limits on it, in $/MWh.",
  )
  linePrice!: number;
  @Prop(
    () => Float,
    "What it adds to their mean price, in $/MWh. It is 0 if it raises some buses' prices as much as it lowers others.",
  )
  share!: number;
}

@ObjectType("Congestion", {
  description:
    "What the grid does to the price of some subsystems, which is `energyPrice` + `congestionPrice` + `adjustment`.",
})
class CongestionType implements Congestion {
  @Prop(() => Float, "The mean of their buses' energy prices, in $/MWh.") energyPrice!: number;
  @Prop(() => Float, "The sum of the lines' shares, in $/MWh.") congestionPrice!: number;
  @Prop(() => Float, "The mean of their buses' adjustments, in $/MWh.") adjustment!: number;
  @Prop(() => String, "Their cheapest bus.") cheapestBus!: string;
  @Prop(() => Float, "The price there, in $/MWh.") minPrice!: number;
  @Prop(() => String, "Their dearest bus.") dearestBus!: string;
  @Prop(() => Float, "The price there, in $/MWh.") maxPrice!: number;
  @Prop(
    () => [CongestedLineType],
    "The lines with a share, or with a price and an end here; the largest share first.",
  )
  lines!: CongestedLine[];
}

@ObjectType("PriceExplanation", {
  description: "What sets the marginal cost of some subsystems in one period.",
})
export class PriceExplanationType {
  @Prop(() => [String], "Linked subsystems that share the price.") subsystems!: string[];
  @Prop(() => Float, "The price, in $/MWh.") marginalCost!: number;
  @Prop(
    () => [SourceType],
    "The sources whose next MWh costs that or, on a grid, the price at their own bus; the clearest first. Empty if no single one does.",
  )
  setters!: Source[];
  @Maybe(() => SourceType, "The cheapest source that costs more.") next?: Source;
  @Prop(
    () => [FullLinkType],
    "The interchanges or direct-current links at their limit that have an end here.",
  )
  links!: FullLink[];
  @Maybe(() => CongestionType, "What the grid does to the price; null for a case with no grid.")
  congestion?: Congestion;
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
    "The limits with a price that bear on these subsystems: those on interchanges, lines and links, those on the first setter, then the rest, each by price.",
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
  @Prop(() => Float, "The marginal cost at its bus or, with no grid, in its subsystem, in $/MWh.")
  marginalCost!: number;
  @Prop(() => UnitRuleEnum, "What holds it.") rule!: UnitExplanation["rule"];
  @Maybe(() => String, "The name of the limit, reserve, line or other unit that the rule is about.")
  by?: string;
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
