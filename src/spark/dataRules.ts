// From how the local reader would take the files, to the same steps for Spark: skip bad rows,
// filter and sample the events; then merge repeated pairs, binarize, apply the minimum counts.
import { SALT } from '../core/pairHash';
import type { DataSpec, Experiment } from '../protocol/experiment';
import { drawSql, sqlText } from './sql';
import { TableReader, type Load, type TableHead } from './tableReader';
import { filterSql, numberSql, timeSql, type Notation, type RowFilter } from './valueSql';

interface ItemColumns {
  titleCol: string | null;
  categoryCol: string | null;
}

interface RatingsHead extends TableHead, ItemColumns {
  dialect: TableHead['dialect'] & Notation;
  userCol: string;
  itemCol: string;
  ratingCol: string | null;
  timeCol: string | null;
  numericIds: { user: boolean; item: boolean };
}

interface CatalogueHead extends TableHead, ItemColumns {
  idCol: string;
}

export interface DataHeads {
  ratings: RatingsHead;
  test: RatingsHead | null;
  catalogue: CatalogueHead | null;
  filters: (RowFilter & { on: 'ratings' | 'catalogue' })[];
  mergeRule: NonNullable<DataSpec['duplicates']>;
  binarizeFrom: number | null;
}

/** A table to load, SQL conditions on its own columns, and SQL for the columns to keep. */
export interface Query {
  load: Load;
  where: string[];
  select: Record<string, string>;
}

/** Selects `user`, `item`, `rating`, `time` and `position`. */
export interface RatingsQuery extends Query {
  /** Conditions on the table's own columns. A row that fails one is skipped. */
  sound: string[];
  /** Conditions on the selected columns. */
  keep: string[];
}

export interface DataRules {
  ratings: RatingsQuery;
  test: RatingsQuery | null;
  /** Selects the `item`s that pass the filters on the catalogue. */
  allowedItems: Query | null;
  /** An aggregate of one pair's events: its rating, or null if that is below the threshold. */
  merge: string;
  /** With a threshold, the events to keep. A repeated pair may pass on one side of a split only. */
  mayPass: string | null;
  /** With minimum counts, a condition on merged pairs. */
  enough: string | null;
}

const MERGES: Record<DataHeads['mergeRule'], string> = {
  latest: 'max_by(rating, (time, position))',
  first: 'min_by(rating, (time, position))',
  sum: 'float(sum(rating))',
  mean: 'float(avg(rating))',
  max: 'max(rating)',
};

/** Among numeric ids these mark a gap, a summary or a comment. Among names they may be names. */
const NO_NUMERIC_ID = '(?i)^([-?.]*|#.*|n/?a|<na>|nan|null|none|nil|.*totals?:?|sum|average|mean)$';

const PLAIN_NOTATION: Notation = { decimal: 'point', dateOrder: 'month-first', serialDates: false };

export function dataRules(heads: DataHeads, { data, seed }: Experiment): DataRules {
  const { ratings, test, catalogue, filters, binarizeFrom } = heads;
  const onRatings = filters.filter(({ on }) => on === 'ratings');
  const onCatalogue = filters.filter(({ on }) => on === 'catalogue');
  const keep = (data.dropValues ?? []).map((value) => `rating != float(${value})`);
  const sampled =
    data.sample === undefined ? [] : [`${drawSql(seed, SALT.sample)} < ${data.sample}`];
  // The two tables become one, so their positions must be of one type.
  const isOneFile = ratings.isOneFile && (test?.isOneFile ?? true);
  const merge = MERGES[heads.mergeRule];
  const passes = binarizeFrom === null ? null : `>= ${Math.fround(binarizeFrom)}D`;
  const { minUserRatings = 1, minItemRatings = 1 } = data;
  const enough =
    `count(*) OVER (PARTITION BY userIndex) >= ${minUserRatings} AND ` +
    `count(*) OVER (PARTITION BY itemIndex) >= ${minItemRatings}`;
  return {
    ratings: ratingsQuery(ratings, onRatings, [...keep, ...sampled], isOneFile),
    test: test && ratingsQuery(test, onRatings, keep, isOneFile),
    allowedItems: catalogue && onCatalogue.length > 0 ? allowedItems(catalogue, onCatalogue) : null,
    merge: passes ? `float(if(${merge} ${passes}, 1, NULL))` : merge,
    mayPass: passes && `rating ${passes} OR count(*) OVER (PARTITION BY user, item) > 1`,
    enough: minUserRatings > 1 || minItemRatings > 1 ? enough : null,
  };
}

function ratingsQuery(
  head: RatingsHead,
  filters: RowFilter[],
  keep: string[],
  isOneFile: boolean,
): RatingsQuery {
  const { dialect, ratingCol, timeCol } = head;
  const table = new TableReader(head);
  // Spark reads the parts of a folder largest first, so their names must settle the order.
  const rowNumber = 'monotonically_increasing_id()';
  const select = {
    user: table.cell(head.userCol),
    item: table.cell(head.itemCol),
    rating: `float(${ratingCol === null ? 1 : numberSql(table, ratingCol, dialect)})`,
    time: timeCol === null ? 'double(NULL)' : timeSql(table, timeCol, dialect),
    position: isOneFile ? rowNumber : `(input_file_name(), ${rowNumber})`,
  };
  const isId = (role: 'user' | 'item'): string =>
    head.numericIds[role]
      ? `${select[role]} NOT RLIKE '${NO_NUMERIC_ID}'`
      : `${select[role]} != ''`;
  const sound = [isId('user'), isId('item'), ...table.wellFormed()];
  if (ratingCol !== null) sound.push(`abs(${select.rating}) < float('inf')`);

  const where = filters.map((filter) => filterSql(table, filter, dialect));
  // Text split at spaces is read line by line, header and all.
  if (dialect.delimiter === ' ' && dialect.header) {
    where.push(`${select.user} != ${sqlText(head.userCol)}`);
  }
  return { load: table.load(), sound, where, select, keep };
}

function allowedItems(head: CatalogueHead, filters: RowFilter[]): Query {
  const table = new TableReader(head);
  // As in a local join, "12" and "12.0" are one item.
  const key = `regexp_replace(${table.cell(head.idCol)}, '^([0-9]+)[.]0$', '$1')`;
  const item = `explode(if(${key} RLIKE '^[0-9]+$', array(${key}, ${key} || '.0'), array(${key})))`;
  const select = { item };
  const where = filters.map((filter) => filterSql(table, filter, PLAIN_NOTATION));
  return { load: table.load(), where, select };
}

/** Selects `item`, `title` and `categories`. Null if the table says neither. */
export function detailsQuery(head: TableHead & ItemColumns, idCol: string): Query | null {
  const { titleCol, categoryCol } = head;
  if (titleCol === null && categoryCol === null) return null;
  const table = new TableReader(head);
  const cell = (column: string | null): string =>
    column === null ? 'string(NULL)' : table.cell(column);
  const select = { item: cell(idCol), title: cell(titleCol), categories: cell(categoryCol) };
  return { load: table.load(), where: [], select };
}
