import type { DataSpec } from '../../protocol/experiment';
import type { Job } from '../../protocol/job';
import { groupByUser } from './groupByUser';
import { IndexSet } from './indexSet';
import type { RatingLog } from './ratingLog';
import { forEachRow } from '../../core/slices';
import { withOffsets, type TimedMatrix } from './timedMatrix';

export type MergeRule = NonNullable<DataSpec['duplicates']>;

const LARGEST_FLOAT32 = 3.4028234663852886e38;

/** Sorts the log into a matrix, in its own memory, with one entry for each user-item pair. */
export async function mergePairs(
  log: RatingLog,
  shape: { rowCount: number; columnCount: number },
  rule: MergeRule,
  job: Job,
): Promise<TimedMatrix> {
  job.report?.({ stage: 'Sorting ratings' });
  const groups = await groupByUser(log, shape.rowCount, job);
  const { items, values, times } = log;
  const offsets = new Uint32Array(groups.length);
  const rated = new IndexSet(shape.columnCount);
  const pairs = new PairMerger(shape.columnCount, rule);

  await forEachRow(groups, job, (user, start, end) => {
    for (let at = start; at < end; at++) {
      const time = times === null ? NaN : times[at];
      if (rated.add(items[at])) pairs.start(items[at], values[at], time);
      else pairs.merge(items[at], values[at], time);
    }
    const rowEnd = (offsets[user + 1] = rated.drainInto(items, offsets[user]));
    for (let entry = offsets[user]; entry < rowEnd; entry++) {
      values[entry] = pairs.valueOf(items[entry]);
      if (times !== null) times[entry] = pairs.timeOf(items[entry]);
    }
  });
  return withOffsets({ ...shape, offsets, columns: items, values, times }, offsets);
}

/** One user's value, time and number of rows for each item, side by side to share a cache line. */
class PairMerger {
  private readonly cells: Float64Array;
  private readonly isMean: boolean;

  constructor(
    itemCount: number,
    private readonly rule: MergeRule,
  ) {
    this.cells = new Float64Array(3 * itemCount);
    this.isMean = rule === 'mean';
  }

  start(item: number, value: number, time: number): void {
    this.cells[3 * item] = value;
    this.cells[3 * item + 1] = time;
    this.cells[3 * item + 2] = 1;
  }

  /** Rows come in the order of the file, which breaks ties. A row with no time is the oldest. */
  merge(item: number, value: number, time: number): void {
    const { cells, rule } = this;
    const held = this.timeOf(item);
    const isLater = Number.isNaN(held) || time >= held;
    if (rule === 'latest' || rule === 'first') {
      if (isLater === (rule === 'latest')) this.start(item, value, time);
      return;
    }
    cells[3 * item] = rule === 'max' ? Math.max(cells[3 * item], value) : cells[3 * item] + value;
    if (isLater) cells[3 * item + 1] = time;
    cells[3 * item + 2]++;
    if (rule === 'sum' && Math.abs(cells[3 * item]) > LARGEST_FLOAT32) {
      cells[3 * item] = Math.sign(cells[3 * item]) * LARGEST_FLOAT32;
    }
  }

  valueOf(item: number): number {
    return this.isMean ? this.cells[3 * item] / this.cells[3 * item + 2] : this.cells[3 * item];
  }

  timeOf(item: number): number {
    return this.cells[3 * item + 1];
  }
}
