/** A bound or cost that is still infinite is stored as unknown: neither JSON nor GraphQL can carry it. */
export function finite(value: number | undefined): number | undefined {
  return Number.isFinite(value) ? value : undefined;
}
