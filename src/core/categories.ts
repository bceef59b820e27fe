/** How many of the items are in each category. */
export function countCategories(itemCategories: string[][]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const categories of itemCategories) {
    for (const category of categories) counts.set(category, (counts.get(category) ?? 0) + 1);
  }
  return counts;
}

/** Every category, the commonest first. */
export function commonestCategories(itemCategories: string[][]): string[] {
  return [...countCategories(itemCategories)].sort((a, b) => b[1] - a[1]).map(([name]) => name);
}
