/** A fault in what the user gave: an argument or a file. It ends the command with `EXIT.invalid`. */
export class UsageError extends Error {
  override readonly name = "UsageError";
}
