import { describe, expect, it } from 'vitest';
import { mainReasons } from '../../../webview/explorer/reasons';
import { destination, visit } from '../../../webview/explorer/trail';
import { likeValue, starValues } from '../../../webview/explorer/visitorValues';
import { cappedText, scoreLabel } from '../../../webview/explorer/wording';

describe('the side panel', () => {
  it.each([
    [0.5, 5, [1, 2, 3, 4, 5]],
    [0, 10, [2, 4, 6, 8, 10]],
    [-10, 10, [-10, -5, 0, 5, 10]],
    [1, 3, [1, 1.5, 2, 2.5, 3]],
  ])('spreads five stars over a scale from %d to %d', (min, max, values) => {
    expect(starValues({ min, max })).toEqual(values);
  });

  it.each([
    ['plays', 1, 10_000, 100],
    ['clicks', 1, 1, 1],
    ['counts from zero', 0, 400, 20],
    ['shares', 0, 0.5, 0.5],
    ['nothing positive', -3, 0, 1],
  ])('counts a like as a middling value among %s', (_, min, max, value) => {
    expect(likeValue({ min, max })).toBe(value);
  });

  it('does not call a ranking score a rating', () => {
    expect(scoreLabel({ predictsRatings: false, hasRatings: true })).not.toMatch(/rating/i);
  });

  it("gives a blend's strongest reasons as shares, without its bookkeeping", () => {
    const terms = Object.entries({
      'Starting point for this user': 9,
      'Popular lately': 1,
      'Often chosen after Tea': 2.9,
      'Similar to Tea': 0.1,
      'Signs that count against it': -2,
    }).map(([label, amount]) => ({ label, amount }));
    expect(mainReasons(terms)).toEqual([
      { label: 'Often chosen after Tea', share: 0.725 },
      { label: 'Popular lately', share: 0.25 },
    ]);
  });

  it('needs one Back for a place that was visited twice running', () => {
    const item = { tab: 'items', itemId: '7' };
    expect(visit(visit([{ tab: 'users' }], item), { ...item })).toEqual([{ tab: 'users' }, item]);
  });

  it('reopens a tab where it was left', () => {
    const trail = [{ tab: 'users', userId: '1' }, { tab: 'users', userId: '2' }, { tab: 'try' }];
    expect(destination(trail, { tab: 'users' })).toEqual({ tab: 'users', userId: '2' });
    expect(destination(trail, trail[0])).toBe(trail[0]);
    expect(destination(trail, { tab: 'items' })).toEqual({ tab: 'items' });
  });
});

describe('a list with predictions above the scale', () => {
  const summary = { predictsRatings: true, scale: { min: 1, max: 5 } };
  const scored = (...raw) => raw.map((rawScore) => ({ rawScore, score: Math.min(5, rawScore) }));

  it('says how equal scores are ordered, when there are any', () => {
    expect(cappedText(summary, scored(5.4, 5.1, 4.9))).toMatch(/^The first 2 are capped at 5.00/);
    expect(cappedText(summary, scored(5.4, 4.9))).toBeUndefined();
  });
});
