export const MODEL_SUFFIX = '.recmodel';
export const EXPERIMENT_SUFFIX = '.reclab.json';

/** The endings that ratings files usually have. The manifest's menus list the same. */
export const DATA_EXTENSIONS = [
  ...['csv', 'tsv', 'psv', 'dat', 'data', 'inter', 'txt'],
  ...['json', 'jsonl', 'ndjson', 'parquet', 'gz'],
];

/** Files with such an ending that hold no ratings. */
export const NOT_DATA =
  /(^(package(-lock)?|[jt]sconfig.*|settings|launch|tasks|extensions)|\.reclab)\.json$|^(readme|licen[cs]e|requirements)\.txt$|\.tar\.gz$/i;

export function isDataFile(name: string): boolean {
  const hasEnding = DATA_EXTENSIONS.some((ending) => name.toLowerCase().endsWith(`.${ending}`));
  return hasEnding && !NOT_DATA.test(name);
}

/** "/data/ratings.csv.gz" → "/data/ratings". */
export function withoutEnding(path: string): string {
  return path.replace(/(?<=[^\\/])(\.reclab)?\.\w+(\.gz)?$/i, '');
}
