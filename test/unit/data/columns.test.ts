import { describe, expect, it } from 'vitest';
import { codes, CSV, finding, lines, load, RATINGS, rowsOf, times, triples } from './support';

const rolesOf = ({ reading: { userCol, itemCol, ratingCol, timeCol, feedback } }) =>
  [userCol, itemCol, ratingCol, timeCol, feedback].map(String).join(' ');

/** Sixty rows of made-up values, in the manner of each kind of column. */
const VALUES = {
  user: (row) => 100 + (row >> 2),
  item: (row) => 500 + ((row * 7) % 23),
  stars: (row) => 1 + ((row * 3) % 5),
  half: (row) => (1 + ((row * 7) % 10)) / 2,
  plays: (row) => Math.ceil(5000 / (1 + ((row * 17) % 60)) ** 2),
  time: (row) => 1_300_000_000 + row * 99_991,
  date: (row) => `2011-12-${10 + (row % 19)}`,
  row: (row) => row,
  reviewer: (row) => `A2X${1000 + (row >> 2)}QJ7ZK4B`,
  asin: (row) => `00${13_714_500 + (row % 7)}`,
  hash: (row) => `${'ab3f'.repeat(8)}${row >> 2}`,
  name: (row) => `Name of ${(row * 7) % 23}`,
  word: (row) => (row % 2 ? 'play' : 'purchase'),
  bigUser: (row) => 1_516_037_120 + (row >> 2),
  zero: () => 0,
};
const table = (header, kinds, delimiter = ',') =>
  lines(
    header ? [header] : [],
    times(60, (row) =>
      kinds
        .split(' ')
        .map((kind) => VALUES[kind](row))
        .join(delimiter),
    ),
  );

describe('columns by name', () => {
  it.each([
    ['User-ID,ISBN,Book-Rating', 'user asin stars', 'User-ID ISBN Book-Rating null ratings'],
    [
      'overall,asin,reviewerName,reviewerID,unixReviewTime',
      'stars asin name reviewer time',
      'reviewerID asin overall unixReviewTime ratings',
    ],
    [
      'user_id:token,item_id:token,rating:float,timestamp:float',
      'user item stars time',
      'user_id:token item_id:token rating:float timestamp:float ratings',
    ],
    [
      'review_id,user_id,business_id,useful,stars,date',
      'row hash item stars half date',
      'user_id business_id stars date ratings',
    ],
    [
      'InvoiceNo,StockCode,Description,Quantity,InvoiceDate,UnitPrice,CustomerID',
      'row item name stars date half user',
      'CustomerID StockCode Quantity InvoiceDate counts',
    ],
    [
      'Id,ProductId,UserId,ProfileName,HelpfulnessNumerator,Score,Time',
      'row asin reviewer name stars stars time',
      'UserId ProductId Score Time ratings',
    ],
    [
      'RATING (1-5),MOVIE ID,USER ID',
      'stars item user',
      'USER ID MOVIE ID RATING (1-5) null ratings',
    ],
    ['userID,artistID,weight', 'user item plays', 'userID artistID weight null counts'],
    ['userID,artistID,weight', 'user item stars', 'userID artistID weight null ratings'],
    ['user,title,rating', 'user name plays', 'user title rating null counts'],
    [
      'customer id,product id,price,year',
      'user item half stars',
      'customer id product id null null interactions',
    ],
    [
      'userId,movieId,tag,timestamp',
      'user item word time',
      'userId movieId null timestamp interactions',
    ],
  ])('%s', async (header, kinds, roles) => {
    const dataset = await load(table(header, kinds));
    expect(rolesOf(dataset)).toBe(roles);
    expect(codes(dataset)).not.toContain('guessed-columns');
  });
});

describe('columns by content', () => {
  it.each([
    ['', 'user item stars time', '1 2 3 4 ratings'],
    ['', 'user item time half', '1 2 4 3 ratings'],
    ['', 'half user item', '2 3 1 null ratings'],
    ['', 'user stars item', '1 3 2 null ratings'],
    ['', 'date user item', '2 3 null 1 interactions'],
    ['', 'user item time', '1 2 null 3 interactions'],
    ['', 'bigUser item stars', '1 2 3 null ratings'],
    ['', 'reviewer asin stars time', '1 2 3 4 ratings'],
    ['', 'asin reviewer stars time', '2 1 3 4 ratings'],
    ['', 'hash item name plays', '1 2 4 null counts'],
    ['', 'bigUser name word plays zero', '1 2 4 null counts'],
    ['', 'hash name', '1 2 null null interactions'],
    ['wer,was,wie', 'user item stars', 'wer was wie null ratings'],
    ['user_id,plant_id,height', 'user item half', 'user_id plant_id height null ratings'],
    ['0,1,2,3', 'user item stars time', '0 1 2 3 ratings'],
  ])('%s %s', async (header, kinds, roles) => {
    const dataset = await load(table(header, kinds));
    expect(rolesOf(dataset)).toBe(roles);
    expect(dataset.skippedRows).toBe(0);
    expect(codes(dataset)).toContain('guessed-columns');
  });

  it('offers a swap that works', async () => {
    const text = lines(rowsOf());
    const { patch } = finding(await load(text), 'guessed-columns').action;
    expect((await load(text, patch.data)).userIds).toEqual(['201', '202', '203']);
  });

  it.each([
    ['a,b,c,d', 'hash word name stars', /--user-col and --item-col/],
    ['user,item,food,service', 'user item stars half', /"food", "service".*--rating-col/],
    ['1', 'user', /--delimiter/],
    ['user_id,steam_id', 'user bigUser', /the item.*--item-col/],
    ['user_id,age', 'user item', /the item.*--item-col/],
    ['1,2,3', 'time stars date', /--user-col/],
  ])('asks when %s %s could be read several ways', async (header, kinds, message) => {
    await expect(load(table(/^\d/.test(header) ? '' : header, kinds))).rejects.toMatchObject({
      code: 'ambiguous-columns',
      message: expect.stringMatching(message),
      details: { columns: header.split(',') },
    });
  });

  it.each(['movieId,title,genres', ''])('refuses a catalogue headed %j as one', async (header) => {
    const text = lines(
      header,
      times(20, (row) => `${row + 1},Film ${row} (1999),Drama|War`),
    );
    await expect(load(text)).rejects.toMatchObject({
      code: 'bad-input',
      message: expect.stringMatching(/catalogue.*--items/),
    });
  });
});

describe('columns that the user names', () => {
  it('are found in any spelling or by position', async () => {
    const dataset = await load(CSV, { userCol: 'ITEM', itemCol: '1', ratingCol: 'none' });
    expect(rolesOf(dataset)).toBe('item user null null interactions');
    expect([...dataset.ratings.values]).toEqual([1, 1, 1, 1, 1, 1]);
  });

  it('must exist and differ', async () => {
    await expect(load(CSV, { userCol: 'who' })).rejects.toThrow(
      /no column "who", which --user-col/,
    );
    await expect(load(CSV, { userCol: 'user', itemCol: '1' })).rejects.toThrow(/both/);
  });
});

describe('wide tables', () => {
  it.each(
    Object.entries({
      blanks: lines('user,201,202,203', '11,4,3.5,', '12,1,,5', '13,,2.5,4'),
      'question marks': lines(
        'userId\t201\t202\t203',
        '11\t4\t3.5\t?',
        '12\t1\t?\t5',
        '13\t?\t2.5\t4',
      ),
      'a row an item': lines('movieId,11,12,13', '201,4,1,', '202,3.5,,2.5', '203,,5,4'),
    }),
  )('reads one with %s', async (_name, text) => {
    const dataset = await load(text);
    expect(triples(dataset)).toEqual(RATINGS);
    expect(dataset.reading.layout).toBe('wide');
  });

  it('reads one whose titles could be taken for column names', async () => {
    const dataset = await load(lines('Name,Heat,Up,Time', 'Ann,4,,2', 'Bo,,5,'));
    expect(triples(dataset)).toEqual([
      ['Ann', 'Heat', 4],
      ['Ann', 'Time', 2],
      ['Bo', 'Up', 5],
    ]);
  });

  it('numbers the users of one with no ids by their lines', async () => {
    const dataset = await load(lines('4,,3,,,1,,2', ',,,,,,,', '4,5,,,2,,,1'));
    expect(dataset.userIds).toEqual(['1', '3']);
  });

  it('reads one with no ids, a leading tally and a code for unrated', async () => {
    const rows = times(30, (row) => {
      const cells = times(12, (item) =>
        item > 4 + (row % 7) ? 99 : ((row * 7 + item * 3) % 39) / 2 - 9.5,
      );
      return [cells.filter((cell) => cell !== 99).length, ...cells].join(',');
    });
    const { patch } = finding(await load(lines(rows)), 'unrated-code').action;
    const dataset = await load(lines(rows), patch.data);
    expect(dataset.userIds).toHaveLength(30);
    expect(dataset.ratings.values).toHaveLength(rows.reduce((sum, row) => sum + parseInt(row), 0));
  });
});
