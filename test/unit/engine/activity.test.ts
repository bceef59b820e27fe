import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { Activity } from '../../../src/engine/activity';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

it('is idle only once the last of overlapping calls has been over for the whole wait', async () => {
  const onIdle = vi.fn();
  const api = new Activity(1000, onIdle).watch({
    work: (ms) => new Promise((resolve) => setTimeout(resolve, ms)),
    fail: () => Promise.reject(new Error('No.')),
  });
  void api.work(10);
  void api.work(5000);
  await vi.advanceTimersByTimeAsync(5900);
  await expect(api.fail()).rejects.toThrow('No.');
  await vi.advanceTimersByTimeAsync(999);
  expect(onIdle).not.toHaveBeenCalled();
  await vi.advanceTimersByTimeAsync(60_000);
  expect(onIdle).toHaveBeenCalledOnce();
});
