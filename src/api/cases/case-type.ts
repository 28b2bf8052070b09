import { Ctx, ID, ObjectType } from "type-graphql";
import { caseSchema, type Horizon } from "../../model/case.ts";
import { fieldsOf } from "../../planning/field-shapes.ts";
import { indicesOf } from "../../planning/windows.ts";
import type { Revision } from "../../store/generated/client.ts";
import { horizonOf } from "../../store/revisions/load-cases.ts";
import { caseLists } from "../../store/revisions/load-items.ts";
import type { Context } from "../context.ts";
import { loadCaseList } from "../loaders/cases.ts";
import { hasGrid } from "../loaders/grid.ts";
import { listCost, TYPICAL_LENGTH } from "../schema-parts/costs.ts";
import { Maybe, Prop } from "../schema-parts/decorators.ts";
import { addMethod } from "../schema-parts/define-class.ts";
import { named, type Names, NamesParam } from "../schema-parts/named.ts";
import "./grid-type.ts";
import "./hill-curve.ts";
import { itemTypes, ItemView } from "./item-types.ts";
import { Period, periodAt } from "./periods.ts";

@ObjectType("Case", {
  description: "A revision's power system, with defaults filled in. $ stands for its currency.",
})
export class CaseView {
  @Prop(() => ID, "That of its revision, so a cached case never goes stale.") readonly id: string;
  @Prop(() => String, "The case's title.") readonly name: string;
  @Maybe(() => String, "Free text.") readonly description: string | null;
  @Maybe(() => String, "The currency that $ stands for, such as BRL.") readonly currency: string | null;
  @Prop(() => Boolean, "Whether water on its way at the end counts in the future cost.")
  readonly valueTravellingWater: boolean;
  @Prop(() => itemTypes.horizon.output, "The periods to schedule.") readonly horizon: ItemView;
  @Maybe(() => itemTypes.grid.output, "The transmission grid. If null: power balances by subsystem.")
  readonly grid: ItemView | null;
  /** The parent of the case's items. */
  readonly root: ItemView;

  constructor(readonly revision: Revision) {
    this.id = revision.id;
    this.valueTravellingWater = revision.valueTravellingWater ?? false;
    this.name = revision.name;
    this.description = revision.description;
    this.currency = revision.currency;
    this.horizon = new itemTypes.horizon.output(horizonOf(revision), revision.periods);
    this.root = new ItemView(revision, revision.periods);
    const grid = { overloadCost: revision.overloadCost ?? undefined };
    this.grid = hasGrid(revision) ? new itemTypes.grid.output(grid, revision.periods, this.root) : null;
  }

  @Prop(() => [Period], "Each period with its clock time.", { complexity: listCost(TYPICAL_LENGTH.periods) })
  get periods(): Period[] {
    const horizon = this.horizon.source as Horizon;
    return indicesOf({ start: 0, end: horizon.periods }).map((index) => periodAt(horizon, index));
  }
}

for (const list of caseLists) {
  const { output, schema } = itemTypes[list];
  const description = fieldsOf(caseSchema).find(({ key }) => key === list)?.description ?? "";
  addMethod(
    CaseView,
    list,
    [() => [output], description, { complexity: listCost(TYPICAL_LENGTH[list]) }],
    [Ctx() as ParameterDecorator, ...("name" in schema.shape ? [NamesParam()] : [])],
    async ({ revision, root }, { loads }: Context, names: Names) => {
      const items = (await loadCaseList(loads, list, { revisionId: revision.id, names })) as {
        name: string;
      }[];
      return named(items, names).map((item) => new output(item, revision.periods, root));
    },
  );
}
