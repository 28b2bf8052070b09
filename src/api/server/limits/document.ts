import {
  type DocumentNode,
  GraphQLError,
  Kind,
  Lexer,
  parse,
  type SelectionSetNode,
  Source,
  TokenKind,
  visit,
} from "graphql";
import { Refusal } from "../refusal.ts";
import { MAX_NESTING } from "./json.ts";

// These limits come before validation, parts of which take quadratic or exponential time.

export const MAX_DEPTH = 20;
export const MAX_TOKENS = 50_000;
/** The lexer keeps comments without counting them as tokens. */
const MAX_LINES = 500_000;
/** With each fragment counted wherever it is spread. */
export const MAX_SELECTIONS = 5000;
/** Validation compares every two fields of one name, and every two fragments. */
export const MAX_REPEATS = 200;

function tooLarge(excess: string): Refusal {
  return new Refusal(
    "QUERY_TOO_LARGE",
    `The query has more than ${excess}. Split it, and send data as variables.`,
  );
}

/** Throws a refusal for a query that is malformed, too large or too deep. */
export function parseWithinLimits(query: string): DocumentNode {
  try {
    assertTextWithinLimits(query);
    const document = parse(query);
    assertFewRepeats(document);
    assertShapeWithinLimits(document);
    return document;
  } catch (error) {
    if (error instanceof Refusal || !(error instanceof GraphQLError)) throw error;
    throw Object.assign(new Refusal("GRAPHQL_PARSE_FAILED", error.message), { locations: error.locations });
  }
}

function assertTextWithinLimits(query: string): void {
  const lineBreak = /\r\n|[\r\n]/g;
  for (let lines = 1; lineBreak.test(query);) if (++lines > MAX_LINES) throw tooLarge(`${MAX_LINES} lines`);

  const lexer = new Lexer(new Source(query));
  for (let tokens = 0, nesting = 0; lexer.advance().kind !== TokenKind.EOF;) {
    const { kind } = lexer.token;
    if (++tokens > MAX_TOKENS) throw tooLarge(`${MAX_TOKENS} tokens`);
    if (kind === TokenKind.BRACE_R || kind === TokenKind.BRACKET_R) nesting--;
    if ((kind === TokenKind.BRACE_L || kind === TokenKind.BRACKET_L) && ++nesting > MAX_NESTING) {
      throw new Refusal(
        "QUERY_TOO_DEEP",
        `The query's brackets are nested more than ${MAX_NESTING} levels deep.`,
      );
    }
  }
}

function assertFewRepeats(document: DocumentNode): void {
  if (document.definitions.length > MAX_REPEATS) throw tooLarge(`${MAX_REPEATS} operations and fragments`);
  const counts = new Map<string, number>();
  visit(document, {
    Field({ alias, name }) {
      const key = (alias ?? name).value;
      const count = (counts.get(key) ?? 0) + 1;
      counts.set(key, count);
      if (count > MAX_REPEATS) throw tooLarge(`${MAX_REPEATS} fields named "${key}"`);
    },
  });
}

function assertShapeWithinLimits({ definitions }: DocumentNode): void {
  const fragments = new Map<string, SelectionSetNode>();
  for (const node of definitions) {
    if (node.kind === Kind.FRAGMENT_DEFINITION) fragments.set(node.name.value, node.selectionSet);
  }
  const reached = new Set<SelectionSetNode>();
  const path = new Set<SelectionSetNode>();
  let selections = 0;

  function walk(set: SelectionSetNode | undefined, depth: number): void {
    // Validation reports unknown and circular fragments.
    if (!set || path.has(set)) return;
    if (depth > MAX_DEPTH || path.size > 2 * MAX_NESTING) {
      throw new Refusal("QUERY_TOO_DEEP", `The query is more than ${MAX_DEPTH} fields deep.`);
    }
    reached.add(set);
    path.add(set);
    for (const node of set.selections) {
      if (++selections > MAX_SELECTIONS)
        throw tooLarge(`${MAX_SELECTIONS} selections, with its fragments written out`);
      if (node.kind === Kind.FRAGMENT_SPREAD) walk(fragments.get(node.name.value), depth);
      else walk(node.selectionSet, node.kind === Kind.FIELD ? depth + 1 : depth);
    }
    path.delete(set);
  }

  for (const node of definitions) if (node.kind === Kind.OPERATION_DEFINITION) walk(node.selectionSet, 1);
  for (const node of definitions) {
    if (node.kind === Kind.FRAGMENT_DEFINITION && !reached.has(node.selectionSet)) walk(node.selectionSet, 1);
  }
}
