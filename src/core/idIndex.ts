/**
 * Finds an id's index, or -1. pandas writes whole numbers as "12.0" once their column has had a
 * gap, so where there is no exact match, "12" and "12.0" find each other.
 */
export function indexerOf(ids: string[]): (id: string) => number {
  const indices = new Map<string, number>();
  ids.forEach((id, index) => indices.set(id, index));
  return (id) => indices.get(id) ?? indices.get(otherSpelling(id)) ?? -1;
}

function otherSpelling(id: string): string {
  if (!/^\d+(\.0)?$/.test(id)) return id;
  return id.endsWith('.0') ? id.slice(0, -2) : `${id}.0`;
}
