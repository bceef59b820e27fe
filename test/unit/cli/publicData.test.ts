import { expect, test } from 'vitest';
import { describeWithShared, readSharedJson, shared, temporaryFolder } from '../support/shared';
import { reclabIn } from './reclab';

describeWithShared('the command on awkward files', () => {
  const reclab = reclabIn(shared('inputs'));
  test.each(readSharedJson('inputs', 'cases.json'))('stats $file $flags', (expected) => {
    const args = ['stats', expected.file, ...(expected.flags ?? [])];
    if (expected.refusal) {
      expect(reclab.refusal(...args, '--json')).toMatch(new RegExp(expected.refusal, 'i'));
      return;
    }
    const stats = reclab.json(...args);
    for (const [key, value] of Object.entries(expected.stats)) {
      expect(Math.abs(stats[key] - value), key).toBeLessThan(1e-5);
    }
    const items = stats.mostRated.map(({ item }) => item);
    expect(items).toEqual(expect.arrayContaining(expected.hasItems ?? []));
    if (expected.titled) expect(stats.mostRated.filter(({ title }) => !title)).toEqual([]);
  });
});

describeWithShared('the command on public data', () => {
  test.each(readSharedJson('expected', 'cosine.json'))('similar --item $item', (expected) => {
    const ratings = shared('data', 'ml-latest-small-2016', 'ratings.csv');
    const found = reclabIn(temporaryFolder()).json('similar', ratings, '--item', expected.item);
    expect(found).toMatchObject(
      expected.neighbours.map((row) => ({ ...row, score: expect.closeTo(row.score, 9) })),
    );
  });
});
