import { writeFileSync } from "node:fs";
import { formatJson } from "../src/formats/json.ts";
import { caseJsonSchema } from "../src/model/json-schema.ts";

writeFileSync(new URL("../case.schema.json", import.meta.url), formatJson(caseJsonSchema()));
