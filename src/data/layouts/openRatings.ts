import type { Reading } from '../../protocol/datasetReport';
import type { DataSpec } from '../../protocol/experiment';
import { fileError } from '../files/sourceFile';
import { openTable } from '../tables/openTable';
import type { Table, TableOptions } from '../tables/table';
import { spreadListCells } from './listCells';

/** Opens a file of ratings, with any lists in it spread out to one row an item. */
export async function openRatings(file: string, spec: DataSpec & TableOptions): Promise<Table> {
  const table = await openTable(file, spec);
  const spread = table.sample.length > 0 ? spreadListCells(table, spec) : table;
  if (spread.sample.length === 0) throw fileError(file, 'has no data rows.');
  return spread;
}

/** A test file's lists are often too short to show what they are, so the training file's tell. */
export async function openTestRatings(
  file: string,
  spec: DataSpec,
  layout: Reading['layout'],
): Promise<Table> {
  const own = { ...spec, table: undefined, purpose: 'test' as const };
  if (layout === 'long' || layout === 'wide') return openRatings(file, own);
  const table = await openRatings(file, { ...own, layout: undefined }).catch(() => null);
  const isPlain = table?.dialect.header && (table.layout ?? layout) === layout;
  return isPlain ? table : openRatings(file, { ...own, layout });
}
