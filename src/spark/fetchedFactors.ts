import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import { yieldIfDue } from '../core/yielding';
import type { Job } from '../protocol/job';
import type { Side } from './modelLayout';

/** Reads the `count` lines of factors that the driver's `fetch` wrote for one side. */
export async function readFetchedFactors(
  path: string,
  { side, count, rank }: { side: Side; count: number; rank: number },
  job: Job,
): Promise<{ ids: string[]; factors: Float32Array }> {
  const ids: string[] = [];
  const factors = new Float32Array(count * rank);
  const input = createReadStream(path);
  try {
    for await (const line of createInterface({ input })) {
      const row = JSON.parse(line) as Record<Side, string> & { features: number[] };
      factors.set(row.features, ids.length * rank);
      if (ids.push(row[side]) % 1000 === 0) await yieldIfDue(job);
    }
  } finally {
    input.destroy();
  }
  return { ids, factors };
}
