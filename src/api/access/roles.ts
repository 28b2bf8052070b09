import type { AuthChecker } from "type-graphql";
import type { Role } from "../../store/generated/client.ts";
import type { Context } from "../context.ts";
import { ApiError } from "../errors.ts";
import { defineEnum } from "../schema-parts/decorators.ts";

export const RoleEnum = defineEnum<Role>(
  "Role",
  "What a caller may do. Each role includes those before it.",
  {
    VIEWER: "Runs every query and subscription.",
    OPERATOR: "Also creates and edits scenarios, and starts and cancels runs and studies.",
    ADMIN: "Also archives and restores scenarios.",
  },
);

const ranks: Record<Role, number> = { VIEWER: 0, OPERATOR: 1, ADMIN: 2 };

export const checkRole: AuthChecker<Context, Role> = ({ context: { actor }, info }, [needed]) => {
  if (ranks[actor.role] >= ranks[needed]) return true;
  throw new ApiError(
    "FORBIDDEN",
    `${info.fieldName} needs the role ${needed}; "${actor.name}" has ${actor.role}.`,
  );
};
