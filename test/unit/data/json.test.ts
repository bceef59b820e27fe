import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { finding, lines, loadFiles, RATINGS, times, triples } from './support';

const load = (content, spec?) => loadFiles({ 'ratings.json': content }, spec);
const records = RATINGS.map(([user, item, rating]) => ({ user: Number(user), item, rating }));
const texts = records.map((record) => JSON.stringify(record));

describe('JSON', () => {
  it.each(
    Object.entries({
      'an array': JSON.stringify(records),
      'an indented array': JSON.stringify(records, null, 2),
      lines: lines(texts),
      'gzipped lines': gzipSync(lines(texts)),
      'UTF-16': Buffer.from(`\ufeff${lines(texts)}`, 'utf16le'),
      'concatenated objects': texts.join(''),
      'indented objects in a row': records
        .map((record) => JSON.stringify(record, null, 1))
        .join('\n'),
      'an array among other things': JSON.stringify({
        users: times(50, (id) => ({ id })),
        result: { count: 6, rows: records },
        next: null,
      }),
      'two pages': [records.slice(0, 2), records.slice(2)]
        .map((data) => JSON.stringify({ data }))
        .join('\n'),
      'nested fields': JSON.stringify(
        records.map(({ user, item, rating }) => ({
          user: { name: 'x', id: user },
          product: { id: item },
          review: { stars: rating },
        })),
      ),
      'records with lists of their own': lines(
        records.map((record) => JSON.stringify({ images: [{ url: 'a' }], ...record })),
      ),
      'keys in any order': lines(
        records.map((record, at) =>
          JSON.stringify(record, at % 2 ? ['rating', 'item', 'user'] : undefined),
        ),
      ),
      'arrays as records': JSON.stringify(RATINGS),
      'arrays under a row of names': JSON.stringify([
        ['rating', 'user', 'item'],
        ...RATINGS.map(([user, item, rating]) => [rating, user, item]),
      ]),
      'one array a line': lines(RATINGS.map((row) => JSON.stringify(row))),
      "pandas's split form": JSON.stringify({
        columns: ['item', 'user', 'rating'],
        index: [0],
        data: RATINGS.map(([user, item, rating]) => [item, user, rating]),
      }),
      "Python's dictionaries": lines(texts).replaceAll('"', "'").replaceAll('}', ", 'note': None}"),
      "MongoDB's wrappers": lines(texts).replace(/"user":(\d+)/g, '"user_id":{"$$oid":"$1"}'),
      'a comment and a trailing comma': `// exported\n[${texts.join(',\n')},\n]`,
      'a title above': lines('Ratings export', '', texts),
    }),
  )('reads %s', async (_name, content) => {
    expect(triples(await load(content))).toEqual(RATINGS);
  });

  it('keeps every digit of an id, and unescapes text', async () => {
    const dataset = await load(
      lines(
        '{"user": 9007199254740993, "item": "caf\\u00e9 \\"\\ud83d\\ude00\\"", "rating": "4"}',
        '{"user": 9007199254740992, "item": "café \\"😀\\"", "rating": 2, "__proto__": {"a": 1}}',
      ),
    );
    expect(dataset.userIds).toEqual(['9007199254740993', '9007199254740992']);
    expect(dataset.itemIds).toEqual(['café "😀"']);
  });

  it('takes a column by its path', async () => {
    const nested = records.map(({ user, item, rating }) => ({
      a: { b: user, c: item },
      d: { e: rating, f: 1 },
    }));
    const dataset = await load(JSON.stringify(nested), {
      userCol: 'a.b',
      itemCol: 'a.c',
      ratingCol: 'd.e',
    });
    expect(triples(dataset)).toEqual(RATINGS);
  });

  it('skips broken lines and records with gaps, by line', async () => {
    const dataset = await load(
      lines(
        texts[0],
        '{"user": 1, "item": "cut',
        '{"user": 1, "item": 2, "rating": null}',
        '{"user": 1, "rating": 3}',
        texts.slice(1),
        '{"user": 1,',
      ),
    );
    expect(triples(dataset)).toEqual(RATINGS);
    expect(finding(dataset, 'skipped-rows').source.lines).toEqual([
      { line: 2, reason: 'not valid JSON' },
      { line: 3, reason: 'no rating' },
      { line: 4, reason: 'no item id' },
      { line: 10, reason: 'not valid JSON' },
    ]);
  });

  it('reads a long array on one line', async () => {
    const many = times(40_000, (row) => ({
      user: row >> 3,
      item: row % 8,
      rating: 3,
      text: 'a "b" ]}',
    }));
    expect((await load(JSON.stringify({ data: many }))).ratings.values).toHaveLength(40_000);
  });

  it.each([
    ['an array that is cut short', `[${texts.join(',\n')}`, /cut short/],
    ['a fault in an array', `[${texts[0]},\n{"user" 1}]`, /not valid JSON at line 2/],
    ['an empty array', '[]', /no data rows/],
    ['deep nesting', `[{"a":${'['.repeat(100_000)}`, /nested deeper than the limit of 64/],
    [
      'columns that do not line up',
      JSON.stringify({ user: { ...times(9, String) }, item: { ...times(8, String) } }),
      /"item" has other rows than "user"/,
    ],
  ])('refuses %s', async (_name, content, message) => {
    await expect(load(content)).rejects.toThrow(message);
  });
});
