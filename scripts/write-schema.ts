// Writes schema.graphql from the resolvers. A test fails while the two differ.
import { writeFile } from "node:fs/promises";
import { lexicographicSortSchema, printSchema } from "graphql";
import { createSchema } from "../src/api/schema.ts";

const text = printSchema(lexicographicSortSchema(createSchema()));
await writeFile(new URL("../schema.graphql", import.meta.url), `${text}\n`);
