import { describe, expect, it } from 'vitest';
import { parseExperiment } from '../../../src/protocol/experiment';
import { roughTime, secondsLeft } from '../../../webview/tuning/searchTime';
import { untunedRun } from '../../../webview/tuning/untunedRun';

function run(kind, settings = {}, fingerprint = 'abc') {
  const experiment = parseExperiment({ data: { file: '/ratings.csv' }, ...settings });
  return { kind, fingerprint, experiment };
}

describe('the run that a search is compared with', () => {
  const params = { maxIter: 5, nonnegative: true };
  const search = run('tune', { params, tuning: { grid: { rank: [2, 4] } } });

  it('has the same settings, in whatever order they were written', () => {
    const same = run('train', { threads: 1, params: { nonnegative: true, maxIter: 5 } });
    expect(untunedRun(search, [search, run('train'), same])).toBe(same);
  });

  it('is never one that was scored on other rows', () => {
    const others = [run('train', { params, seed: 99 }), run('train', { params }, 'changed')];
    expect(untunedRun(search, others)).toBeUndefined();
  });
});

describe("a search's time", () => {
  it("follows the finished candidates' pace, and allows for the winner", () => {
    expect(secondsLeft({ candidates: 5 }, [])).toBeUndefined();
    expect(secondsLeft({ candidates: 5 }, [{ seconds: 1 }, { seconds: 3 }])).toBe(8);
  });

  it('is given in whole seconds or minutes', () => {
    expect([0.2, 25.6, 600].map(roughTime)).toEqual(['1 s', '26 s', '10 min']);
  });
});
