import type { Memento } from 'vscode';
import type { DataSpec } from '../protocol/experiment';

const KEY = 'dataCorrections';
const MOST_FILES = 200;

/** Filters belong to one experiment. Applied unasked to the next, they would drop rows in silence. */
const FILTERS: ReadonlySet<string> = new Set<keyof DataSpec>([
  'where',
  'sample',
  'minUserRatings',
  'minItemRatings',
  'binarize',
]);

/** The user's corrections to how each file is read, the latest first. */
export class DataMemory {
  constructor(private readonly store: Pick<Memento, 'get' | 'update'>) {}

  recall(file: string): DataSpec {
    return this.all().find((data) => data.file === file) ?? { file };
  }

  async remember(data: DataSpec): Promise<void> {
    const corrections = Object.entries(data).filter(([name]) => !FILTERS.has(name));
    const others = this.all().filter(({ file }) => file !== data.file);
    await this.store.update(KEY, [Object.fromEntries(corrections), ...others].slice(0, MOST_FILES));
  }

  private all(): DataSpec[] {
    return this.store.get<DataSpec[]>(KEY, []);
  }
}
