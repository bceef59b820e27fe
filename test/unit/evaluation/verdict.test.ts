import { expect, it } from 'vitest';
import { splitFindings } from '../../../src/evaluation/verdict/splitFindings';
import { verdictOn } from '../../../src/evaluation/verdict/verdict';
import { overallOutcome } from '../../../src/protocol/standing';

/** `rmse` and `ndcg` each have the model's score as `own`, and the baselines' by name. */
function scored(byMetric) {
  const scores = { metrics: {}, baselines: {}, differences: [] };
  for (const [metric, { own, ...rivals }] of Object.entries(byMetric)) {
    scores.metrics[metric] = own;
    for (const [baseline, value] of Object.entries(rivals)) {
      scores.baselines[baseline] = { ...scores.baselines[baseline], [metric]: value };
      scores.differences.push({ baseline, metric, margin: 0.01 });
    }
  }
  return { ...scores, algorithm: 'als', params: {}, predictsRatings: 'rmse' in byMetric, k: 10 };
}

it.each([
  [{ rmse: { own: 0.9, mean: 1.2, bias: 1 } }, '10.0% better than user and item biases alone'],
  [{ rmse: { own: 0.9, mean: 1, bias: 1.2 } }, '10.0% better than always predicting the mean'],
  [{ rmse: { own: 1.005, mean: 1, bias: 1.2 } }, 'not clearly different from always predicting'],
  [{ rmse: { own: 1.1, mean: 1, bias: 0.9 } }, '10.0% worse than always predicting the mean'],
  [{ ndcg: { own: 0.1, popular: 0.03, trending: 0.095 } }, 'different from recommending what is'],
  [{ ndcg: { own: 0.2, popular: 0.1, repeat: 0.4 } }, "50.0% worse than recommending each user's"],
])('never flatters a model by its choice of baseline: %j', (scores, verdict) => {
  expect(verdictOn(scored(scores))).toContain(verdict);
});

it('does not call a model better while its lists lose', () => {
  const withLists = (own) => scored({ rmse: { own: 0.8, bias: 1 }, ndcg: { own, popular: 0.15 } });
  expect([0.07, 0.2].map((own) => overallOutcome(withLists(own), 'rmse'))).toEqual([
    'worse',
    'better',
  ]);
  expect(verdictOn(withLists(0.07))).toMatch(/Its top-10 lists are worse than .* most popular/);
});

it.each([
  [{ testRows: 29 }, ['few-test-rows']],
  [{ testRows: 30 }, []],
  [{ split: { method: 'random' } }, ['random-split-of-log']],
  [{ split: { method: 'random' }, reading: { feedback: 'ratings', timeCol: 'time' } }, []],
  [
    { split: { method: 'random' }, includeSeen: true },
    ['random-split-of-log', 'no-repeats-held-out'],
  ],
  [{ split: { method: 'leave-last-out' } }, ['later-events-in-training']],
  [{ split: { method: 'file' }, heldOutRepeats: 1 }, ['test-overlap']],
  [{ heldOutRepeats: 500 }, ['common-repeats']],
  [{ heldOutRepeats: 500, includeSeen: true }, []],
])('says what a split does not show: %j', (changes, codes) => {
  const facts = {
    split: { method: 'time' },
    reading: { feedback: 'interactions', timeCol: 'time' },
    includeSeen: false,
    testRows: 1000,
    heldOutRepeats: 0,
    repeatShare: 0,
    rankedUsers: 100,
    eligibleUsers: 100,
  };
  expect(splitFindings({ ...facts, ...changes }).map(({ code }) => code)).toEqual(codes);
});
