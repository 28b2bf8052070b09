export interface DeckOptions {
  /** For a DESSEM deck: applies day 2's corridor limits on day 1, where the deck leaves them to its bus network. */
  dayOneCorridors?: boolean;
}
