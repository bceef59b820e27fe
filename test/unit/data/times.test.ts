import { describe, expect, it } from 'vitest';
import { codes, finding, lines, load, times } from './support';

const withTimes = (cells, spec?) =>
  load(
    lines(
      'user;item;rating;date',
      cells.map((cell, row) => `1;${row};4;${cell}`),
    ),
    spec,
  );
const seconds = (iso) => Date.parse(iso) / 1000;

describe('times', () => {
  it.each([
    ...[
      '1457532131',
      '1457532131000',
      '1457532131000000',
      '1457532131000000000',
      '1.457532131e9',
      '2016-03-09 14:02:11',
      '2016-03-09T14:02:11Z',
      '2016-03-09T15:32:11+01:30',
      '2016/3/9 14:02:11',
      '09.03.2016 14:02:11',
      '3/9/2016 2:02:11 PM',
      'Wed, 09 Mar 2016 14:02:11 GMT',
      'Wed Mar 09 06:02:11 -0800 2016',
    ].map((cell) => [cell, '2016-03-09T14:02:11Z']),
    ...['2016-03-09', '20160309', 'March 9, 2016', '9-Mar-16', '03 9, 2016', '42438'].map(
      (cell) => [cell, '2016-03-09'],
    ),
  ])('reads %s', async (cell, iso) => {
    expect([...(await withTimes([cell])).events.times]).toEqual([seconds(iso)]);
  });

  it('leaves a counter as it is', async () => {
    expect([...(await withTimes(['1', '2', '42438'])).events.times]).toEqual([1, 2, 42_438]);
  });

  it('keeps a row whose time is missing or unreadable, and reports the latter', async () => {
    const dataset = await withTimes([...times(8, () => '2016-03-09'), '', '2016-02-30']);
    expect([...dataset.events.times.slice(8)]).toEqual([NaN, NaN]);
    expect(finding(dataset, 'unread-times').source.lines.map(({ line }) => line)).toEqual([11]);
  });

  it('warns of dates that read either way, until told', async () => {
    const { patch } = finding(await withTimes(['01/02/2024']), 'ambiguous-dates').action;
    const dataset = await withTimes(['01/02/2024'], patch.data);
    expect([dataset.events.times[0], codes(dataset)]).toEqual([
      seconds('2024-02-01'),
      expect.not.arrayContaining(['ambiguous-dates']),
    ]);
  });

  it('learns the order of day and month from a row far below the head', async () => {
    const dataset = await withTimes([...times(3000, () => '01/02/2024'), '13/02/2024']);
    expect([dataset.events.times[0], dataset.events.times[3000]]).toEqual(
      ['2024-02-01', '2024-02-13'].map(seconds),
    );
  });
});
