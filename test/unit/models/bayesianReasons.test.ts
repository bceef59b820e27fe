import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readModel } from '../../../src/storage/modelFile';
import { FIXTURES } from '../storage/samples';
import { describeWithShared, shared } from '../support/shared';
import { genreOf, modelOf, startEngine, writeTastes } from '../support/tastes';

const algorithm = 'bayesian-als';

/** The share of users whose best item leaves more untraced than its top reason. */
async function poorlyExplained(api, model, userIds) {
  let count = 0;
  for (const userId of userIds) {
    const person = { userId };
    const [best] = (await api.profile({ model, person, count: 1 })).recommendations;
    if (!best) continue;
    const { terms, contributions } = await api.explain({ model, person, itemId: best.item });
    const untraced = terms.find(({ label }) => label.startsWith('Not traced'))?.amount ?? 0;
    if (Math.abs(untraced) > Math.abs(contributions[0].amount)) count++;
  }
  return count / userIds.length;
}

const numbered = (length, step, prefix = '') =>
  Array.from({ length }, (_, at) => `${prefix}${1 + at * step}`);

it('gives the reasons that were planted', async () => {
  const api = startEngine();
  const model = modelOf(
    await api.train({ experiment: { data: { file: writeTastes().file }, algorithm } }),
  );
  for (const userId of numbered(40, 2, 'u')) {
    const person = { userId };
    const [best] = (await api.profile({ model, person, count: 1 })).recommendations;
    const { contributions } = await api.explain({ model, person, itemId: best.item });
    // A high rating in the item's genre speaks for it, and so does a low one in another.
    const [{ item, rating, amount }] = contributions;
    expect(amount).toBeGreaterThan(0);
    expect(rating > 3).toBe(genreOf(item) === genreOf(best.item));
  }
});

it('explains a model from a version 1 file', async () => {
  const path = join(FIXTURES, 'version-1', 'bayesian-als.recmodel');
  const { userIds } = await readModel(path);
  expect(await poorlyExplained(startEngine(), { kind: 'file', path }, userIds)).toBe(0);
});

describeWithShared('on public data', () => {
  it.each([
    ['ml-latest-small-2018/ratings.csv', 0.02],
    // Most of these users have one or two ratings, and the prior mean says most about them.
    ['movietweetings-100k/ratings.dat', 0.25],
  ])('leaves little of %s untraced', { timeout: 120_000 }, async (name, limit) => {
    const api = startEngine();
    const run = await api.train({
      experiment: { data: { file: shared('data', name) }, algorithm },
    });
    expect(await poorlyExplained(api, modelOf(run), numbered(200, 3))).toBeLessThan(limit);
  });
});
