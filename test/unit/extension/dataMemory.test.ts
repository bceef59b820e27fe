import { describe, expect, it } from 'vitest';
import { DataMemory } from '../../../src/extension/dataMemory';

function emptyMemory() {
  const stored = new Map();
  return new DataMemory({
    get: (key, fallback) => stored.get(key) ?? fallback,
    update: async (key, value) => void stored.set(key, value),
  });
}

describe('remembered corrections', () => {
  it('belong to one file, and the latest replace the earlier', async () => {
    const memory = emptyMemory();
    await memory.remember({ file: 'a.csv', userCol: '1', delimiter: ';' });
    await memory.remember({ file: 'a.csv', userCol: '2' });
    expect(memory.recall('a.csv')).toEqual({ file: 'a.csv', userCol: '2' });
    expect(memory.recall('b.csv')).toEqual({ file: 'b.csv' });
  });

  it('leave filters out', async () => {
    const memory = emptyMemory();
    await memory.remember({ file: 'a.csv', dropValues: [99], sample: 0.1, where: ['year > 2000'] });
    expect(memory.recall('a.csv')).toEqual({ file: 'a.csv', dropValues: [99] });
  });
});
