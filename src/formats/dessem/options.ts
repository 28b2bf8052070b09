export interface DeckOptions {
  /** For a DESSEM deck: applies day 2's corridor limits on day 1, where the deck leaves them to its bus network. */
  dayOneCorridors?: boolean;
  /** For a DESSEM deck: lets each lake's level follow its volume. Slower to solve, and the gap may stay wider. */
  movingHead?: boolean;
}
