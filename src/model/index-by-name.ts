/** Each item's place in its list. */
export function indexByName(items: readonly { name: string }[] = []): Map<string, number> {
  return new Map(items.map(({ name }, index) => [name, index]));
}
