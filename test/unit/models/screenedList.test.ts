import { expect, it } from 'vitest';
import { Random } from '../../../src/core/random';
import { factorScorer } from '../../../src/models/factors/factorScorer';
import { topOfScores } from '../../../src/models/lists';

const ITEMS = 12_000;
/** Not a multiple of 8, so that the rows are padded. */
const RANK = 19;

const SHAPES = {
  'a long tail': { length: (item) => 50 / (1 + ((item * 7919) % ITEMS)), offset: 0, bias: 0 },
  'equal lengths': { length: () => 1, offset: 0, bias: 0 },
  biases: { length: () => 0.2, offset: 3.5, bias: 0.5 },
  // Most scores round to the same few float32 values.
  ties: { length: () => 1e-5, offset: 1000, bias: 0 },
  'only zeros': { length: () => 0, offset: -2, bias: 0 },
};

it.each(Object.keys(SHAPES))('gives the list that scoring every item gives, with %s', (name) => {
  const [{ length, offset, bias }, random] = [SHAPES[name], new Random(5)];
  const normals = (count, scale) =>
    Float32Array.from({ length: count }, (_, at) => scale(at) * random.normal());
  const model = {
    rank: RANK,
    offset,
    itemFactors: normals(ITEMS * RANK, (at) => length(Math.floor(at / RANK))),
    itemBias: bias ? normals(ITEMS, () => bias) : null,
  };
  const all = Uint32Array.from({ length: ITEMS }, (_, item) => item);
  const scores = new Float32Array(ITEMS);
  for (let trial = 0; trial < 20; trial++) {
    const user = { factors: normals(RANK, () => 1), bias: bias * random.normal() };
    const scorer = factorScorer(model, user, () => new Float64Array(0));
    const share = [1, 0.5, 0.001, 0][trial % 4];
    const wanted = {
      candidates: all.filter(() => random.uniform() < share),
      length: [1, 10, 300][trial % 3],
      includeSeen: trial % 5 === 0,
    };
    const own = all.filter(() => random.uniform() < 0.3);
    scorer.scoreAll(scores);
    expect(scorer.top(wanted, own)).toEqual(topOfScores(scores, wanted, own));
  }
});
