/** GAP_REACHED as "Gap reached". */
export function words(constant: string): string {
  const text = constant.toLowerCase().replaceAll("_", " ").replace("lagrangian", "Lagrangian");
  return text.charAt(0).toUpperCase() + text.slice(1);
}

function plain(text: string): string {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}

/** Whether the text holds every word of the search, whatever the letter case and accents. */
export function matches(text: string, search: string): boolean {
  const haystack = plain(text);
  return plain(search)
    .split(/\s+/)
    .every((word) => haystack.includes(word));
}
