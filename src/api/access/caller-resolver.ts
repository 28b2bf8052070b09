import { Authorized, Ctx, ObjectType, Query, Resolver } from "type-graphql";
import type { Role } from "../../store/generated/client.ts";
import type { Context } from "../context.ts";
import { Prop } from "../schema-parts/decorators.ts";
import { RoleEnum } from "./roles.ts";

@ObjectType({ description: "Who is calling." })
class Caller {
  @Prop(() => String, "The API key's name, which the audit log records as the actor.") name!: string;
  @Prop(() => RoleEnum, "What the caller may do.") role!: Role;
}

@Resolver()
export class CallerResolver {
  @Authorized("VIEWER")
  @Query(() => Caller, { description: "The caller's identity and role." })
  me(@Ctx() { actor }: Context): Caller {
    return actor;
  }
}
