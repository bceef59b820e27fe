import { describe, expect, it } from 'vitest';
import { roughTime, secondsLeft } from '../../../webview/tuning/searchTime';

describe("a search's time", () => {
  it("follows the finished candidates' pace, and allows for the winner", () => {
    expect(secondsLeft({ candidates: 5 }, [])).toBeUndefined();
    expect(secondsLeft({ candidates: 5 }, [{ seconds: 1 }, { seconds: 3 }])).toBe(8);
  });

  it('is given in whole seconds or minutes', () => {
    expect([0.2, 25.6, 600].map(roughTime)).toEqual(['1 s', '26 s', '10 min']);
  });
});
