import { expect, it } from 'vitest';
import { loadDataset } from '../../../src/data/loadDataset';
import { describeDataset } from '../../../src/data/statistics';
import { UserError } from '../../../src/protocol/errors';
import { expectCase } from '../support/cases';
import { describeWithShared, readSharedJson, shared } from '../support/shared';
import { codes } from './support';

const report = async (file, spec = {}) =>
  describeDataset(await loadDataset({ file, ...spec }, { seed: 42 }, {}));

for (const folder of ['inputs', 'inputs/logs']) {
  describeWithShared(`the awkward files in ${folder}`, () => {
    for (const expected of readSharedJson(folder, 'cases.json')) {
      const { file, flags = [] } = expected;
      it([file, ...flags].join(' '), async () => {
        const where = flags.filter((_, at) => flags[at - 1] === '--where');
        const outcome = await report(shared(folder, file), { where }).catch((error) => {
          if (!(error instanceof UserError)) throw error;
          return { refusal: error.message };
        });
        expectCase(expected, outcome);
      });
    }
  });
}

describeWithShared('the public data sets', () => {
  it.each([
    ['ml-latest-small-2016/ratings.csv', 100_004, 671, 9066, 'ratings', 'Forrest Gump (1994)'],
    ['ml-latest-small-2018/ratings.csv', 100_836, 610, 9724, 'ratings', 'Forrest Gump (1994)'],
    ['movietweetings-100k/ratings.dat', 100_000, 16_554, 10_506, 'ratings', 'Man of Steel (2013)'],
    ['lastfm-2k/user_artists.dat', 92_834, 1892, 17_632, 'counts', 'Lady Gaga'],
    ['spark-als/sample_movielens_ratings.txt', 1501, 30, 100, 'ratings', null],
    ['spark-als/test.data', 16, 4, 4, 'ratings', null],
  ])('reads %s with no setting', async (file, ratings, users, items, feedback, title) => {
    const result = await report(shared('data', file));
    expect(result).toMatchObject({ ratings, users, items, skippedRows: 0, reading: { feedback } });
    expect(result.mostRated[0].title).toBe(title);
    expect(result.reading.catalogue?.matchedItems).toBe(title ? items : undefined);
    expect(codes(result)).not.toContain('unrated-code');
  });

  it('knows the sparsity and most-rated films of MovieLens', async () => {
    const { sparsity, mostRated, categories } = await report(
      shared('data/ml-latest-small-2016/ratings.csv'),
    );
    expect(sparsity).toBeCloseTo(0.9836, 4);
    expect(mostRated.slice(0, 3).map(({ title, count }) => [title, count])).toEqual([
      ['Forrest Gump (1994)', 341],
      ['Pulp Fiction (1994)', 324],
      ['Shawshank Redemption, The (1994)', 311],
    ]);
    expect(categories.slice(0, 2).map(({ category }) => category)).toEqual(['Drama', 'Comedy']);
  });
});
