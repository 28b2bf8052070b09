export const EXIT = { done: 0, failed: 1, invalid: 2, infeasible: 3, notFound: 4 } as const;

interface Help {
  examples: string[];
  /** Meanings by code, beside or in place of those that every command shares. */
  exitCodes?: Record<number, string>;
}

/** The closing part of a command's help. */
export function helpText({ examples, exitCodes }: Help): string {
  const meanings = {
    [EXIT.done]: "done",
    [EXIT.failed]: "an unexpected failure",
    [EXIT.invalid]: "wrong usage, or a file that cannot be used",
    ...exitCodes,
  };
  return [
    "",
    examples.length === 1 ? "Example:" : "Examples:",
    ...examples.map((example) => `  ${example}`),
    "",
    "Exit codes:",
    ...Object.entries(meanings).map(([code, meaning]) => `  ${code}  ${meaning}`),
  ].join("\n");
}
