import { basename } from 'node:path';
import { describe, expect, it } from 'vitest';
import { sniffFile } from '../../../src/data/sniff';
import {
  codes,
  CSV,
  finding,
  lines,
  loadFiles,
  RATINGS,
  rowsOf,
  times,
  triples,
  writeFiles,
} from './support';

const IDS = [201, 202, 203];
const TITLES = IDS.map((id) => `Title ${id}`);
const MOVIES = lines(
  'movieId,title,genres',
  IDS.map((id) => `${id},Title ${id},Drama|G${id}`),
);
const each = (write) => lines(IDS.map(write));
const ratingsOf = (itemColumn) => CSV.replace('item', itemColumn);

describe('finding a catalogue', () => {
  it.each([
    ['train.csv', CSV, 'movies.csv', MOVIES, ['Drama', 'G201']],
    [
      'ratings.dat',
      lines(rowsOf('::')),
      'movies.dat',
      each((id) => `${id}::Title ${id}::Drama|War`),
      ['Drama', 'War'],
    ],
    [
      'ua.base',
      lines(rowsOf('\t')),
      'u.item',
      each((id) => `${id}|Title ${id}|01-Jan-1995||http://a.b/${id}|0|1|0|0|1`),
      ['Column 7', 'Column 10'],
    ],
    [
      'x.inter',
      lines('user_id:token\titem_id:token\trating:float', rowsOf('\t')),
      'x.item',
      `item_id:token\tmovie_title:token_seq\tclass:token_seq\n${each((id) => `${id}\tTitle ${id}\tDrama War`)}`,
      ['Drama', 'War'],
    ],
    [
      'BX-Book-Ratings.csv',
      ratingsOf('ISBN'),
      'BX-Books.csv',
      `"ISBN";"Book-Title";"Book-Author"\n${each((id) => `"${id}";"Title ${id}";"A"`)}`,
      [],
    ],
    [
      'rating.csv',
      ratingsOf('anime_id'),
      'anime.csv',
      `anime_id,name,genre,rating\n${each((id) => `${id},Title ${id},"Drama, War",9.3`)}`,
      ['Drama', 'War'],
    ],
    [
      'user_artists.dat',
      ratingsOf('artistID'),
      'artists.dat',
      `id\tname\n${each((id) => `${id}\tTitle ${id}`)}`,
      [],
    ],
    [
      'Toys.csv',
      ratingsOf('asin'),
      'meta_Toys.json',
      each(
        (id) => `{'asin': '${id}', 'title': 'Title ${id}', 'categories': [['Toys', "Kids' Art"]]}`,
      ),
      ['Toys', "Kids' Art"],
    ],
    [
      'ratings.csv',
      ratingsOf('plant_id'),
      'plants.json',
      JSON.stringify(
        IDS.map((id) => ({ id, name: `Title ${id}`, tags: [{ id: 1, name: 'Fern' }] })),
      ),
      ['Fern'],
    ],
    [
      'ratings.csv',
      ratingsOf('book_id'),
      'books.csv',
      `id,book_id,original_title,title\n${each((id) => `${id},9${id},Old,Title ${id}`)}`,
      [],
    ],
  ])('beside %s', async (name, ratings, catalogueName, catalogue, categories) => {
    const dataset = await loadFiles({ [name]: ratings, [catalogueName]: catalogue });
    expect(dataset.catalogue.titles).toEqual(TITLES);
    expect(dataset.catalogue.categories[0]).toEqual(categories);
    expect(dataset.sources.map((path) => basename(path))).toEqual([name, catalogueName]);
  });

  it.each([
    [
      'other ratings',
      'movies_2019.csv',
      `userId,movieId,title,rating\n${each((id) => `${id},${id},Title ${id},4`)}`,
    ],
    ['other ratings with no header', 'movies.dat', each((id) => `${id}::Title ${id}::${id - 200}`)],
    ['another kind of item', 'books.csv', MOVIES.replace('movieId', 'bookId')],
    ['a table that names no items', 'links.csv', MOVIES],
  ])('passes over %s', async (_name, name, content) => {
    const dataset = await loadFiles({ 'ratings.csv': ratingsOf('movieId'), [name]: content });
    expect([dataset.catalogue, dataset.findings]).toEqual([null, []]);
  });

  it('uses the one that is named, or none', async () => {
    const files = {
      'ratings.csv': CSV,
      'movies.csv': MOVIES,
      'other.csv': MOVIES.replaceAll('Title', 'Other'),
    };
    expect((await loadFiles(files, { items: 'other.csv' })).catalogue.titles[0]).toBe('Other 201');
    expect((await loadFiles(files, { items: 'none' })).catalogue).toBeNull();
  });

  it.each([
    ['empty', ''],
    [
      'broken far down',
      lines(
        MOVIES,
        times(2000, (id) => `${id + 300},Film ${id},War`),
        '1,"Open,War',
      ),
    ],
  ])('reports one that is %s, and fails only if it was named', async (_name, movies) => {
    const files = { 'ratings.csv': CSV, 'movies.csv': movies };
    const dataset = await loadFiles(files);
    expect([triples(dataset), codes(dataset)]).toEqual([RATINGS, ['catalogue-unread']]);
    await expect(loadFiles(files, { items: 'movies.csv' })).rejects.toThrow(/movies.csv/);
  });
});

describe('joining a catalogue', () => {
  it('puts unrated items last, after those of the test file', async () => {
    const movies = lines(MOVIES, '1,Unrated,War', '2,Tested,War');
    const dataset = await loadFiles(
      { 'train.csv': CSV, 'movies.csv': movies, 't.csv': '11,2,4' },
      { testFile: 't.csv' },
    );
    expect(dataset.catalogue.titles).toEqual([...TITLES, 'Tested', 'Unrated']);
    expect([dataset.ratings.columnCount, dataset.testRatings.columnCount]).toEqual([5, 5]);
  });

  it('leaves out a flood of unrated items', async () => {
    const movies = lines(
      MOVIES,
      times(100_001, (id) => `${id + 300},Film ${id},War`),
    );
    const dataset = await loadFiles({ 'ratings.csv': CSV, 'movies.csv': movies });
    expect([dataset.catalogue.titles, codes(dataset)]).toEqual([TITLES, ['catalogue-large']]);
  });

  it('warns when few ids match, and takes no items from it', async () => {
    const dataset = await loadFiles({
      'ratings.csv': CSV,
      'movies.csv': MOVIES.replace(/^20([12])/gm, 'tt$1'),
    });
    expect(finding(dataset, 'catalogue-mismatch').message).toMatch(
      /only 1 of the 3 .*"201".*"tt1"/,
    );
    expect(dataset.catalogue.titles).toEqual([null, null, 'Title 203']);
  });

  it('filters ratings and unrated items by its fields', async () => {
    const places = lines(
      'id,name,city,rating',
      '201,A,Oslo,2',
      '202,B,Oslo,5',
      '203,C,Rome,5',
      '4,D,Oslo,5',
      '5,E,Rome,5',
    );
    const where = ['city = oslo', 'item.rating > 4', 'rating > 3'];
    const dataset = await loadFiles({ 'ratings.csv': CSV, 'places.csv': places }, { where });
    expect([triples(dataset), dataset.itemIds]).toEqual([[['11', '202', 3.5]], ['202', '4']]);
  });

  const filtered = (cells, where, spec = {}) =>
    loadFiles(
      {
        'ratings.csv': CSV,
        'items.csv': lines(
          'id;name;fact',
          IDS.map((id, at) => `${id};Title ${id};${cells[at]}`),
        ),
      },
      { where: [where], ...spec },
    );

  it.each([
    [['3,25', '1.200,5', '4,5'], 'fact > 1000', {}],
    [['3,25', '1 200,5', '4,5'], 'fact > 1000', {}],
    [['3', '1,200', '4'], 'fact > 1000', { decimal: 'point' }],
    [['01/12/2020', '20/03/2021', '15/01/2021'], 'fact > 2021-02-01', {}],
    [['01.12.2020', '01.03.2021', '03.01.2021'], 'fact > 2021-02-01', { dateOrder: 'day-first' }],
    [['44166', '44275', '44211'], 'fact > 2021-02-01', {}],
  ])('reads the column %j in its own notation for "%s"', async (cells, where, spec) => {
    expect((await filtered(cells, where, spec)).itemIds).toEqual(['202']);
  });

  it.each([
    [['3', '1,200', '4'], 'fact > 1000', /"1,200".*--decimal/],
    [['01/12/2020', '01/03/2021', '03/01/2021'], 'fact > 2021-02-01', /--date-order/],
    [['$3', '$9', '$4'], 'fact > 5', /"\$3" in "fact".*with a number/],
    [['soon', 'later', 'never'], 'fact > 2021-02-01', /"soon" in "fact".*with a date/],
  ])('does not guess at the column %j for "%s"', async (cells, where, message) => {
    await expect(filtered(cells, where)).rejects.toThrow(message);
  });

  it('says so when a filter leaves nothing out', async () => {
    expect(codes(await filtered(['a', 'b', 'c'], 'fact != d'))).toContain('idle-filter');
    expect(codes(await filtered(['a', 'b', 'c'], 'fact != c'))).not.toContain('idle-filter');
  });

  it.each([
    ['201', '201.0'],
    ['201.0', '201'],
  ])('filters the item %s by the row of %s', async (rated, listed) => {
    const files = {
      'ratings.csv': CSV.replaceAll('201', rated),
      'items.csv': lines('id,name,city', `${listed},A,Oslo`, '202,B,Rome', '203,C,Rome'),
    };
    expect((await loadFiles(files, { where: ['city = Oslo'] })).itemIds).toEqual([rated]);
  });

  it.each([
    ['A|0\nB|1\nC|2\nD|3\nE|4\n\n', ['B', 'E']],
    ['A\r\nB\r\nC\r\nD\r\nE', ['B', 'E']],
    ['A\nB\nC\nD', ['Column 4', 'Column 7']],
    ['2,A\n1,B\n3,C\n4,D\n5,E', ['Column 4', 'Column 7']],
  ])('names headerless category columns by the list %j, if it fits', async (list, categories) => {
    const items = lines(IDS.map((id) => `${id}|Title ${id}|0|1|0|0|1`));
    const dataset = await loadFiles({ 'ratings.csv': CSV, 'x.item': items, 'x.genre': list });
    expect(dataset.catalogue.categories[0]).toEqual(categories);
    expect(codes(dataset).includes('category-names')).toBe(categories[0] === 'B');
  });

  it("takes titles from the ratings file, unless they are the reviews' own", async () => {
    const withTitles = (titleOf) =>
      loadFiles({
        'ratings.csv': lines(
          'user,item,rating,title',
          RATINGS.map((row, at) => `${row},${titleOf(row, at)}`),
        ),
      });
    expect((await withTitles(([, item]) => `Title ${item}`)).catalogue.titles).toEqual(TITLES);
    expect((await withTitles((_row, at) => `Loved it ${at}`)).catalogue).toBeNull();
  });
});

describe('sniffFile', () => {
  it('gives every decision as plain data, from the heads alone', async () => {
    const rows = times(60_000, (row) => `${row};${201 + (row % 3)};3,5`);
    const pathOf = writeFiles({
      'r.csv': lines('Export', '', 'user;movie;stars', rows, '1;"Open'),
      'movies.csv': MOVIES,
    });
    const sniffed = await sniffFile({ file: pathOf('r.csv'), where: ['Genres contains War'] }, {});
    expect(JSON.parse(JSON.stringify(sniffed))).toEqual(sniffed);
    expect(sniffed).toMatchObject({
      format: 'delimited',
      dialect: {
        delimiter: ';',
        encoding: 'utf-8',
        header: true,
        skipLines: 2,
        decimal: 'comma',
        gzip: false,
      },
      reading: { userCol: 'user', itemCol: 'movie', ratingCol: 'stars', feedback: 'ratings' },
      catalogue: {
        file: pathOf('movies.csv'),
        idCol: 'movieId',
        titleCol: 'title',
        categoryCol: 'genres',
      },
      filters: [{ on: 'catalogue', field: 'genres', operator: 'contains', value: 'War' }],
      mergeRule: 'latest',
    });
  });
});
