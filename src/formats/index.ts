export { formatJson } from "./json.ts";
export { parseCase, type ReadCase, readCaseFile, type ReadCaseOptions } from "./read-case.ts";
