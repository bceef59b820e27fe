import { expect, it } from 'vitest';
import { temporaryFolder } from '../support/shared';
import { modelOf, startEngine, writeRows } from '../support/tastes';

const LOG = [
  ['a', 'old', '2024-01-01'],
  ['b', 'old', '2024-01-01'],
  ['c', 'old', '2024-01-01'],
  ['a', 'new', '2024-01-03'],
  ['a', 'new', '2024-01-04'],
];

async function listFor(algorithm, userId) {
  const [api, file] = [
    startEngine(),
    writeRows(temporaryFolder(), 'log.csv', 'user,item,date', LOG),
  ];
  const experiment = { data: { file }, algorithm, params: { halfLife: 1 }, includeSeen: true };
  const model = modelOf(await api.train({ experiment }));
  const { recommendations } = await api.profile({ model, person: { userId }, count: 2 });
  return recommendations.map(({ item, score }) => [item, Number(score.toFixed(2))]);
}

it('halves the weight of an event with every half-life', async () => {
  expect(await listFor('trending', 'b')).toEqual([
    ['new', 1 + 1 / 2],
    ['old', 0.38],
  ]);
});

it("lists a user's own items first, and fills up with popular ones", async () => {
  expect(await listFor('repeat', 'a')).toEqual([
    ['new', 1 + 1 / 2],
    ['old', 0.13],
  ]);
  expect(await listFor('repeat', 'b')).toEqual([
    ['old', 0.13],
    ['new', 0],
  ]);
});
