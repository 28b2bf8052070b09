import { ArgsType, type ClassType, Int, ObjectType, Root } from "type-graphql";
import { Maybe, Prop, type TypeThunk } from "../schema-parts/decorators.ts";

export const MAX_PAGE_SIZE = 500;

@ArgsType()
export class PageArgs {
  @Prop(() => Int, `How many items to take from the start, at most ${MAX_PAGE_SIZE}.`, { defaultValue: 50 })
  first!: number;

  @Maybe(() => String, "Start after this cursor.")
  after?: string | null;

  @Maybe(() => Int, "How many items to take from the end. If given, `first` is ignored.")
  last?: number | null;

  @Maybe(() => String, "End before this cursor.")
  before?: string | null;
}

@ObjectType({ description: "Where a page lies in its list." })
class PageInfo {
  @Prop(() => Boolean, "Whether items follow this page.") hasNextPage!: boolean;
  @Prop(() => Boolean, "Whether items come before this page.") hasPreviousPage!: boolean;
  @Maybe(() => String, "The cursor of the page's first item.") startCursor?: string;
  @Maybe(() => String, "The cursor of the page's last item.") endCursor?: string;
}

export interface Connection<Node> {
  nodes: Node[];
  edges: { node: Node; cursor: string }[];
  pageInfo: PageInfo;
  count(): Promise<number>;
}

/** The Relay connection and edge types of a node type. */
export function connectionType(name: string, node: () => ClassType | object): ClassType {
  @ObjectType(`${name}Edge`, { description: "An item and its place in the list." })
  class Edge {
    @Prop(node as TypeThunk, "The item.") node!: unknown;
    @Prop(() => String, "Pass it as `after` or `before`.") cursor!: string;
  }

  @ObjectType(`${name}Connection`, { description: `A page of ${name} items.` })
  class Page {
    @Prop((() => [node()]) as TypeThunk, "The page's items.") nodes!: unknown[];
    @Prop(() => [Edge], "The page's items with their cursors.") edges!: Edge[];
    @Prop(() => PageInfo, "Where the page lies.") pageInfo!: PageInfo;

    @Prop(() => Int, "How many items pass the filter, on all pages.")
    totalCount(@Root() page: Connection<unknown>): Promise<number> {
      return page.count();
    }
  }
  return Page;
}
