import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { sniffFile } from '../../../src/data/sniff';
import { describeDataset } from '../../../src/data/statistics';
import { planForSpark } from '../../../src/engine/onSpark/plan';
import { testSplits } from '../../../src/evaluation/splits/testSplits';
import { parseExperiment } from '../../../src/protocol/experiment';
import { codes, finding, lines, load, loadFiles, times, triples, writeFiles } from './support';

const DAY = 86_400;
const START = Date.UTC(2024, 0, 1) / 1000;
const itemOf = (row) => (row * 7) % 23;
const CELLS = {
  user: (row) => 100 + Math.floor(Math.sqrt(row * 3)),
  item: (row) => 500 + itemOf(row),
  category: (row) => 1 + (itemOf(row) % 6),
  price: (row) => 3.5 + itemOf(row),
  place: (row) => row + 1 - Math.ceil(Math.floor(Math.sqrt(row * 3)) ** 2 / 3),
  flag: (row) => ((row * row) % 7) & 1,
  large: (row) => 40_000 + ((row * 7919) % 90_001),
  rare: (row) => (row % 9 ? '' : 1 + (row % 5)),
  few: (row) => 1 + ((row * row) % 4),
  one: () => 1,
  day: (row) => 45_000 + (row >> 3),
  time: (row) => START + row * 3600,
  type: (row) => ['view', 'view', 'cart', 'view', 'buy'][row % 5],
  known: (row) => (row % 3 ? '' : `m${row >> 4}`),
  visit: (row) => `s${row >> 2}`,
};
const rowsOf = (kinds, count) =>
  times(count, (row) => kinds.split(' ').map((kind) => CELLS[kind](row)));
const rolesOf = ({ reading: { userCol, itemCol, ratingCol, timeCol, eventCol, feedback } }) =>
  [userCol, itemCol, ratingCol, timeCol, eventCol, feedback].map((role) => role ?? '-').join(' ');
const log = (...rows) => lines('user,item,event,time', rows);

describe.each([90, 1500])('the columns of a log of %i rows', (count) => {
  it.each([
    ['', 'user item category', '1 2 - - - interactions'],
    ['', 'user item price time', '1 2 - 4 - interactions'],
    ['', 'user item large', '1 2 - - - interactions'],
    ['', 'user item place', '1 2 - - - interactions'],
    ['', 'time user type item', '2 4 - 1 3 interactions'],
    ['SALE_DT,user,item', 'day user item', 'user item - SALE_DT - interactions'],
    ['user,item,gift', 'user item flag', 'user item - - - interactions'],
    ['user,item,weight', 'user item price', 'user item - - - interactions'],
    ['user,item,rating', 'user item rare', 'user item - - - interactions'],
    ['user,item,rating', 'user item one', 'user item - - - interactions'],
    ['user,item,amount', 'user item large', 'user item - - - interactions'],
    ['user,item,QtyOrdered', 'user item few', 'user item QtyOrdered - - counts'],
    ['user,item,rating,action', 'user item few type', 'user item rating - - ratings'],
    ['user,item,order_id', 'known item visit', 'order_id item - - - interactions'],
    [
      'Menge,Artikelnummer,Kundennummer',
      'few item user',
      'Kundennummer Artikelnummer Menge - - counts',
    ],
    [
      'id_producto,acción,id_cliente',
      'item type user',
      'id_cliente id_producto - - acción interactions',
    ],
    ['商品コード,評価,ユーザーID', 'item few user', 'ユーザーID 商品コード 評価 - - ratings'],
    ['товар,оценка,пользователь', 'item few user', 'пользователь товар оценка - - ratings'],
    ['상품번호,수량,고객번호', 'item few user', '고객번호 상품번호 수량 - - counts'],
  ])('%s %s', async (header, kinds, roles) => {
    expect(rolesOf(await load(lines(header || [], rowsOf(kinds, count).map(String))))).toBe(roles);
  });

  it('keeps ids that count the rows, where the other reading leaves one item', async () => {
    const dataset = await load(lines(times(count, (row) => `${row + 1},${itemOf(row)},1,0`)));
    expect([dataset.userIds.length, dataset.itemIds.length]).toEqual([count, 23]);
  });
});

it('takes a doubted column when asked, and ratings whose first thousands are equal', async () => {
  const text = lines('user,item,gift', rowsOf('user item flag', 90).map(String));
  const { patch } = finding(await load(text), 'not-a-rating').action;
  expect((await load(text, patch.data)).reading.ratingCol).toBe('gift');
  const sorted = times(2500, (row) => `${row % 50},${row},${row < 2400 ? 5 : 1}`);
  expect((await load(lines('user,item,rating', sorted))).reading.feedback).toBe('ratings');
});

describe('types of event', () => {
  it.each([
    ['view cart', 3],
    ['Product_View addToCart Purchase', 5],
    ['view dislike view', -1],
    ['view purchase return', -1],
    ['cart remove_from_cart', -1],
    ['cart remove_from_cart purchase', 5],
    ['浏览 购买 退货', -1],
  ])('merge %s into %i, in either order of the file', async (types, value) => {
    const rows = types.split(' ').map((type, at) => `a,x,${type},${START + at}`);
    for (const order of [rows, rows.toReversed()]) {
      const dataset = await load(log(`b,x,view,${START}`, ...order, `b,y,view,${START}`));
      expect(triples(dataset)).toContainEqual(['a', 'x', value]);
    }
  });

  it('never leave a disliked pair positive, however repeats are merged', () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(
          fc.tuple(fc.nat(2), fc.nat(2), fc.constantFrom('view', 'cart', 'dislike'), fc.nat(5)),
        ),
        fc.constantFrom('latest', 'first', 'sum', 'mean', 'max'),
        async (rows, duplicates) => {
          const spec = { duplicates, eventCol: 'event', eventWeights: { view: 9 } };
          const dataset = await load(log('9,9,view,1', ...rows.map(String)), spec);
          for (const [user, item, value] of triples(dataset)) {
            const isDisliked = rows.some((row) =>
              String(row).startsWith(`${user},${item},dislike`),
            );
            expect(value < 0).toBe(isDisliked);
          }
        },
      ),
      { seed: 15, numRuns: 25 },
    ));

  const shop = log(
    'a,x,view,1',
    'b,y,Buy,2',
    'b,x,cart,3',
    'a,y,view,8',
    'a,z,buy,9',
    'b,z,view,9',
  );

  it('take the weights given, report them, and warn of a type that is absent', async () => {
    const dataset = await load(shop, { eventWeights: { VIEW: 0, buy: 7, bye: 2 } });
    expect([...dataset.ratings.values].sort()).toEqual([3, 7, 7]);
    expect(describeDataset(dataset).eventTypes).toEqual([
      { type: 'view', count: 3, weight: 0, from: 'setting', isHit: false },
      { type: 'Buy', count: 2, weight: 7, from: 'setting', isHit: true },
      { type: 'cart', count: 1, weight: 3, from: 'name', isHit: true },
    ]);
    expect(finding(dataset, 'absent-event-types').message).toContain('"bye"');
    await expect(load(shop, { hitEvents: ['bye'] })).rejects.toThrow(/--hit-events from "view"/);
  });

  it.each([{ ratingCol: 'none' }, { feedback: 'interactions' }, { where: ['event = buy'] }])(
    'all weigh 1 with %j',
    async (spec) => {
      expect(new Set((await load(shop, spec)).ratings.values)).toEqual(new Set([1]));
    },
  );

  it('count as hits only if chosen, in a split and in a test file alike', async () => {
    const data = { hitEvents: ['buy'] };
    const split = { method: 'time', cutoff: '1970-01-01T00:00:05' };
    const experiment = parseExperiment({ data: { file: 'x' }, split });
    const { train, test } = await testSplits(await load(shop, data), experiment, {
      job: {},
    }).folds[0]();
    expect([triples(train, test), train.ratings.values.length]).toEqual([[['a', 'z', 5]], 3]);

    const files = { 'log.csv': shop, 'later.csv': log('a,p,view,11', 'a,q,buy,12') };
    const dataset = await loadFiles(files, { ...data, testFile: 'later.csv' });
    expect(triples(dataset, dataset.testRatings)).toEqual([['a', 'q', 5]]);
  });
});

describe('values as people type them', () => {
  const valued = (cells, spec?) =>
    load(
      lines(
        'user;item;rating',
        cells.map((cell, row) => `u;${row};${cell}`),
      ),
      spec,
    );

  it.each([
    ['TRUE|false|Yes|nein', [1, 0, 1, 0]],
    ['like|Dislike|👍', [1, 0, 1]],
    ['4 stars|1 star|3,5 Sterne|Two Stars|★★★☆☆|5', [4, 1, 3.5, 2, 3, 5]],
    ['4/5|2.0 out of 5 stars|3 / 5|6/10|80%', [4, 2, 3, 3, 4]],
    ['2 pcs|12 hours', [2, 12]],
    ['80%|5 %', [80, 5]],
    ['4|5|yes|7/5', [4, 5]],
  ])('reads %s', async (cells, values) => {
    expect([...(await valued(cells.split('|'))).ratings.values]).toEqual(values);
  });

  it('filters on them', async () => {
    const dataset = await valued(['4 stars', '1 star'], { where: ['rating >= 3'] });
    expect(triples(dataset)).toEqual([['u', '0', 4]]);
  });

  it('leaves out totals at the foot, and keeps a user of that name elsewhere', async () => {
    const rows = ['Sum,x,4', 'Bo,x,2', 'Bo,y,3', 'Gesamt,3,9', 'Average,1,3'];
    const dataset = await load(lines('user,item,rating', rows));
    expect(dataset).toMatchObject({ userIds: ['Sum', 'Bo'], itemIds: ['x', 'y'], skippedRows: 2 });
  });

  it('warns of slips, and never advises dropping the 1 of a long tail', async () => {
    const slips = await valued([...times(80, (row) => 1 + (row % 5)), 44, 55]);
    expect(finding(slips, 'implausible-values').action.patch.data).toEqual({
      dropValues: [44, 55],
    });
    const tail = await valued([...times(30, () => 1), 800, 810, 820]);
    expect(tail.findings.map(({ action }) => action.patch.data)).toEqual([{ feedback: 'counts' }]);
  });
});

describe('times in a log', () => {
  const timed = (...cells) =>
    lines(
      'user;item;date',
      cells.map((cell, row) => `u;${row};${cell}`),
    );
  const sniff = (text) => sniffFile({ file: writeFiles({ 'log.csv': text })('log.csv') }, {});

  it.each([
    '2016-07-09 14:00:00 +0000 UTC',
    '2016-07-09 07:00 PDT',
    'Sat Jul 09 16:00:00 CEST 2016',
    'Sat Jul 09 2016 16:00:00 GMT+0200 (Central European Summer Time)',
    '2016-07-09 10:00:00 America/New_York',
    '2016-07-09T16:00+02:00[Europe/Paris]',
    '2016-07-09 14',
    '7/9/2016 2 PM',
    '20160709140000',
    '201607091400',
    '2016070914',
    '20160709T140000Z',
    '2016年7月9日 14時00分',
    '2016年07月09日 下午2:00',
    '2016년 7월 9일 오후 2시',
    '9. Juli 2016 14:00',
  ])('reads %s, on this back end only', async (cell) => {
    expect([...(await load(timed(cell))).events.times]).toEqual([Date.UTC(2016, 6, 9, 14) / 1000]);
    expect((await sniff(timed(cell))).localOnly).toHaveLength(1);
  });

  it('leaves the common forms to Spark, which refuses types of event', async () => {
    for (const cell of ['1457532131000', '2016-03-09T15:32:11.5+01:30', '3/9/2016 2:02 PM'])
      expect((await sniff(timed(cell))).localOnly).toEqual([]);
    const file = writeFiles({ 'log.csv': log('a,x,view,1', 'a,y,buy,2') })('log.csv');
    const plan = planForSpark(parseExperiment({ data: { file } }), {});
    await expect(plan).rejects.toThrow(/Spark cannot read the types of event/);
  });

  it('keeps a column with junk, and reports one that it cannot use', async () => {
    const dataset = await load(timed('2024-01-01', '81', '2024-01-01', 'soon', '2024-01-01'));
    expect([...dataset.events.times]).toEqual([START, NaN, START, NaN, START]);
    expect(codes(await load(timed('last week', 'today')))).toContain('unread-time-column');
  });
});

describe('the statistics of a log', () => {
  it('count events, users and best sellers in bins', async () => {
    const rows = ['a,x,0', 'a,x,0', 'b,y,0', 'a,x,9', 'c,z,9'].map((row) =>
      row.replace(/\d$/, (day) => String(START + Number(day) * DAY)),
    );
    const report = describeDataset(await load(lines('user,item,time', rows, 'c,y,')));
    const { bins, ...timeline } = report.timeline;
    expect([report.events, report.repeatShare, bins.length]).toEqual([6, 2 / 6, 10]);
    expect(timeline).toEqual({
      unit: 'day',
      cutoff: START + 9 * DAY,
      untimedEvents: 1,
      bestSellerTurnover: 0.5,
    });
    expect([bins[0], bins[9]]).toMatchObject([
      { from: START, events: 3, newUsers: 2, returningUsers: 0, bestSellersKept: null },
      { events: 2, newUsers: 1, returningUsers: 1, bestSellersKept: 0.5 },
    ]);
  });

  it('spread a long tail over many bins, even with returns', async () => {
    const rows = times(300, (row) => `u,${row},${row ? Math.ceil(9000 / row ** 1.5) : -500}`);
    const report = describeDataset(await load(lines('user,item,quantity', rows)));
    expect(report.ratingScale).toBe('log');
    expect(Math.max(...report.ratingHistogram.map(({ count }) => count))).toBeLessThan(150);
  });
});
