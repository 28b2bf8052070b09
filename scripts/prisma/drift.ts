// Fails if the migrations do not produce prisma/schema.prisma.
import { unmigratedSql } from "./schema-diff.ts";

const sql = await unmigratedSql();
console.log(sql ? `The migrations lack:\n\n${sql}` : "The migrations produce prisma/schema.prisma.");
process.exitCode = sql ? 1 : 0;
