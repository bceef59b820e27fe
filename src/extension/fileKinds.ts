export const MODEL_SUFFIX = '.recmodel';
export const EXPERIMENT_SUFFIX = '.reclab.json';

/** The endings that ratings files usually have. The manifest's menus list the same. */
export const DATA_EXTENSIONS = [
  ...['csv', 'tsv', 'psv', 'dat', 'data', 'inter', 'txt'],
  ...['json', 'jsonl', 'ndjson', 'parquet', 'gz', 'xlsx', 'zip'],
];

/** Files with such an ending that hold no ratings. */
export const NOT_DATA =
  /(^(package(-lock)?|[jt]sconfig.*|settings|launch|tasks|extensions)|\.reclab)\.json$|^(readme|licen[cs]e|requirements)\.txt$|\.tar\.gz$|^~\$/i;

export function isDataFile(name: string): boolean {
  const hasEnding = DATA_EXTENSIONS.some((ending) => name.toLowerCase().endsWith(`.${ending}`));
  return hasEnding && !NOT_DATA.test(name);
}

/** For a part of a Parquet table, the table's folder. For any other file, itself. */
export function tableOf(path: string): string {
  return path.replace(
    /([\\/][^\\/=]+=[^\\/]*)+[\\/][^\\/]+\.parquet$|[\\/]part[-.]\d+\b[^\\/]*\.parquet$/i,
    '',
  );
}

/** "/data/ratings.csv.gz" → "/data/ratings". */
export function withoutEnding(path: string): string {
  return path.replace(/(?<=[^\\/])(\.reclab)?\.\w+(\.gz)?$/i, '');
}
