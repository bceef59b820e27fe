// What a saved ALSModel holds: `metadata`, `userFactors` and `itemFactors`. Spark takes only 32-bit
// integers as ids, so for any others we add the tables `userIds` and `itemIds`, which it ignores.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { partsOf } from './parquetFolder';

export const ALS_MODEL_CLASS = 'org.apache.spark.ml.recommendation.ALSModel';

export const SIDES = {
  user: { factors: 'userFactors', idTable: 'userIds', idColumn: 'userId' },
  item: { factors: 'itemFactors', idTable: 'itemIds', idColumn: 'itemId' },
} as const;

export type Side = keyof typeof SIDES;

interface Metadata {
  class: string;
  rank?: unknown;
  paramMap?: { implicitPrefs?: unknown };
}

/** Null when the folder is not something that Spark ML saved. */
export async function readMetadata(folder: string): Promise<Metadata | null> {
  try {
    const [part] = await partsOf(join(folder, 'metadata'));
    const metadata = JSON.parse(await readFile(part, 'utf8')) as Metadata;
    return typeof metadata.class === 'string' ? metadata : null;
  } catch {
    return null;
  }
}

/** An ALSModel does not record this, but the estimator that is saved with a tuned model does. */
export async function savedImplicitPrefs(folder: string): Promise<boolean | undefined> {
  const estimator = await readMetadata(join(folder, 'estimator'));
  return estimator?.class.endsWith('.ALS') ? estimator.paramMap?.implicitPrefs === true : undefined;
}
