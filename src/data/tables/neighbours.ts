import { readdir } from 'node:fs/promises';
import { basename, dirname, join, posix } from 'node:path';
import { findSource } from '../files/sourceFile';
import { openTable } from './openTable';
import type { Table, TableEntry } from './table';

const TABLE_FILE =
  /\.(csv|tsv|tab|psv|txt|dat|data|item|user|json|jsonl|ndjson|parquet|xlsx)(\.gz)?$/i;
/** Hidden files, and the one that Excel keeps beside a workbook while it is open. */
const HIDDEN = /^(\.|~\$)/;

/** The table's own name, with no folders. */
export function nameOf({ file, inside }: Table): string {
  return inside ? posix.basename(inside.name) : basename(file);
}

/** What lies beside a table: in its archive or workbook, and then in its folder. */
export async function neighboursOf(table: Table, kind: 'tables' | 'all'): Promise<TableEntry[]> {
  const folder = dirname(table.file);
  const names = await readdir(folder).catch(() => []);
  const beside = names
    .filter((name) => name !== basename(table.file) && !HIDDEN.test(name))
    .sort()
    .map((name): TableEntry => {
      const file = join(folder, name);
      return {
        name,
        file,
        open: (options) => openTable(file, options),
        source: () => findSource(file),
      };
    });
  // An archive may hold several data sets, each in a folder, so the table's own comes first.
  const home = posix.dirname(table.inside?.name ?? '');
  const isAway = ({ name }: TableEntry): number => Number(posix.dirname(name) !== home);
  const inside = (table.inside?.others ?? [])
    .toSorted((a, b) => isAway(a) - isAway(b))
    .map((entry) => ({ ...entry, name: posix.basename(entry.name) }));
  return [...inside, ...beside].filter(
    (entry) => kind === 'all' || !entry.source || TABLE_FILE.test(entry.name),
  );
}
