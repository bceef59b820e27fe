import { expect, test } from 'vitest';
import { expectCase } from '../support/cases';
import { describeWithShared, readSharedJson, shared, temporaryFolder } from '../support/shared';
import { reclabIn } from './reclab';

describeWithShared('the command on awkward files', () => {
  const reclab = reclabIn(shared('inputs'));
  test.each(readSharedJson('inputs', 'cases.json'))('stats $file $flags', (expected) => {
    const args = ['stats', expected.file, ...(expected.flags ?? [])];
    const outcome = expected.refusal
      ? { refusal: reclab.refusal(...args, '--json') }
      : reclab.json(...args);
    expectCase(expected, outcome);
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
