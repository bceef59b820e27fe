import { describe, expect, it } from 'vitest';
import { logTicks } from '../../../webview/dataset/bins';
import { givenWeight, hitsOf, withHit, withWeight } from '../../../webview/dataset/eventEdits';
import { loadFiles } from '../data/support';

/** The table of a log with these types, as read with `data`, and the weights that a draft would give. */
async function tableOf(names, data = {}) {
  const rows = Array.from({ length: 60 }, (_, at) => [
    `u${at % 7}`,
    `i${at % 11}`,
    names[at % names.length],
  ]);
  const files = { 'log.csv': ['user,item,event_type', ...rows].join('\n') };
  const read = async (spec) => (await loadFiles(files, spec)).eventTypes;
  const weightsWith = async (draft) => (await read(draft)).map(({ weight }) => weight);
  return { types: await read(data), data, draft: data, weightsWith };
}

describe('the table of event types', () => {
  it.each([
    [
      ['view', 'cart', 'purchase'],
      [2, 3, 5],
    ],
    [
      ['order', 'purchase', 'return'],
      [2, 1, -1],
    ],
  ])('changes only the weight that was typed, among %j', async (names, weights) => {
    const table = await tableOf(names);
    expect(await table.weightsWith(withWeight(table, names[0], 2))).toEqual(weights);
  });

  it('shows hits that the settings spell otherwise, and keeps them', async () => {
    const table = await tableOf(['view', 'Add to cart', 'buy'], { hitEvents: ['add_to_cart'] });
    expect(hitsOf(table)).toEqual(['Add to cart']);
    expect(withHit(table, 'buy', true).hitEvents).toEqual(['Add to cart', 'buy']);
  });

  it('sets no hits once every positive type is one', async () => {
    const table = await tableOf(['view', 'buy', 'return'], { hitEvents: ['buy'] });
    expect(withHit(table, 'view', true)).toEqual({});
  });

  it('takes no weight from the prototype', () => {
    expect(givenWeight({ eventWeights: {} }, 'constructor')).toBeUndefined();
  });
});

it('puts heights on a log scale only where one bar would flatten many', () => {
  const ticksOf = (counts) => logTicks(counts.map((count) => ({ count })));
  expect(ticksOf([9000, 900, 90, 9, 2, 1])).toEqual([0, 10, 100, 1000]);
  expect(ticksOf([9000, 8000, 7000, 9, 2, 1])).toBeNull();
  expect(ticksOf([9000, 10])).toBeNull();
});

it('marks the findings of the reader, for pages to fold them', async () => {
  const { findings } = await loadFiles({ 'log.csv': 'user,item\na,x\na,y\nb,x\nb,y\n,x\n' });
  expect(findings).toContainEqual(
    expect.objectContaining({ code: 'skipped-rows', about: 'reading' }),
  );
});
