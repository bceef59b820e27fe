import { expect, it } from 'vitest';
import { fitModel } from '../../../src/models/model';
import { withDefaults } from '../../../src/protocol/algorithms';
import { largestGap, sparse, useCompute } from '../support/matrices';

const compute = useCompute();
const _ = null;

it('gives a group its own share of each item, shrunk towards the share of all', async () => {
  // Users 0 to 2 are of one group, and 3 of another. Users 4 and 5 are new, and 6 has no group.
  const nothing = [_, _, _];
  const ratings = sparse([[1, 1, _], [1, _, _], [1, _, 1], [_, _, 1], nothing, nothing, nothing]);
  const matrix = sparse([
    [1, _],
    [1, _],
    [1, _],
    [_, 1],
    [1, _],
    [_, 1],
    [_, _],
  ]);
  const data = {
    ratings,
    events: { ...ratings, times: null, marks: null },
    catalogue: null,
    features: { items: [], users: [{ name: 'group', kind: 'category', matrix }] },
  };
  const regParam = 2;
  const description = withDefaults({ algorithm: 'attributes', params: { regParam } }, true);
  const model = await fitModel(description, data, compute);

  const overall = [3 / 4, 1 / 4, 2 / 4];
  for (const [user, size, counts] of [
    [4, 3, [3, 1, 1]],
    [5, 1, [0, 0, 1]],
  ]) {
    const expected = counts.map(
      (count, item) => (count + regParam * overall[item]) / (size + regParam),
    );
    const scores = new Float32Array(3);
    model.forUser(user).scoreAll(scores);
    expect(largestGap(scores, expected)).toBeLessThan(1e-5);
  }
  expect([4, 5, 6].map((user) => model.knowsUser(user))).toEqual([true, true, false]);
});
