import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { codes, CSV, finding, lines, load, RATINGS, rowsOf, times, triples } from './support';

const HEADER = 'user,item,rating';
const itemsOf = async (text, spec?) => (await load(text, spec)).itemIds;

describe('dialects', () => {
  it.each(
    Object.entries({
      semicolons: CSV.replaceAll(',', ';'),
      tabs: CSV.replaceAll(',', '\t'),
      pipes: CSV.replaceAll(',', '|'),
      'double colons': CSV.replaceAll(',', '::'),
      'aligned spaces': CSV.replaceAll(',', '   ').replaceAll('\n', ' \n  '),
      'a space after each comma': CSV.replaceAll(',', ', '),
      'no header': lines(rowsOf()),
      'no last line end': CSV.trimEnd(),
      'old Mac line ends': CSV.replaceAll('\n', '\r'),
      'mixed line ends': CSV.replace('\n', '\r\n').replace('5\n', '5\r'),
      'empty rows': lines(HEADER, '', rowsOf().slice(0, 3), '  ', ',,', rowsOf().slice(3), ''),
      'a title and details above': lines('Export, spring', 'Rows,6,', '', CSV),
      'comment lines': lines('# made by a script, in 2020, at home', rowsOf(), '# the end'),
      'a commented header': lines('# user item rating', rowsOf(' ')),
      'a Matrix Market banner': lines(
        '%%MatrixMarket matrix coordinate real general',
        '13 203 6',
        rowsOf(' '),
      ),
      'a code fence': lines('```csv', HEADER, rowsOf(), '```'),
      "Excel's separator line": lines('sep=~', CSV.replaceAll(',', '~')),
      'quotes on every field': CSV.replace(/[^,\n]+/g, '"$&"'),
      'a trailing separator': CSV.replaceAll('\n', ',\n'),
      'decimal commas': CSV.replaceAll(',', ';').replaceAll('.', ','),
      'quoted decimal commas': CSV.replace(/(\d)\.5/g, '"$1,5"'),
      exponents: CSV.replace('3.5', '35e-1'),
      "pandas's index": lines(
        `,${HEADER}`,
        rowsOf().map((row, at) => `${at},${row}`),
      ),
      'an index and no header': lines(rowsOf().map((row, at) => `${at},${row}`)),
      "R's row names": lines(
        '"user" "item" "rating"',
        rowsOf(' ').map((row, at) => `"${at + 1}" ${row}`),
      ),
      'a byte-order mark': `\ufeff${CSV}`,
      'UTF-16': Buffer.from(`\ufeff${CSV}`, 'utf16le'),
      'big-endian UTF-16 with no mark': Buffer.from(CSV, 'utf16le').swap16(),
      gzip: gzipSync(CSV),
      'gzipped UTF-16': gzipSync(Buffer.from(`\ufeff${CSV}`, 'utf16le')),
    }),
  )('reads a file with %s', async (_name, content) => {
    const dataset = await load(content);
    expect(triples(dataset)).toEqual(RATINGS);
    expect(dataset.skippedRows).toBe(0);
  });

  it('obeys a named delimiter, header and encoding', async () => {
    const text = Buffer.concat([
      Buffer.from('a~b~c\nu1~'),
      Buffer.of(0x93, 0xfa),
      Buffer.from('~4\n'),
    ]);
    const dataset = await load(text, { delimiter: '~', header: true, encoding: 'shift_jis' });
    expect(triples(dataset)).toEqual([['u1', '日', 4]]);
  });

  it('reads Windows-1252, and says so', async () => {
    const dataset = await load(Buffer.from(lines(HEADER, '1,C\x9cur,4', '1,Caf\xe9,3'), 'latin1'));
    expect(dataset.itemIds).toEqual(['Cœur', 'Café']);
    expect(codes(dataset)).toContain('guessed-encoding');
  });

  it('mends Windows-1252 that first shows far below the head', async () => {
    const top = lines(
      HEADER,
      '0,Café,1',
      times(60_000, (row) => `${row},tea,4`),
    );
    const dataset = await load(
      Buffer.concat([Buffer.from(top), Buffer.from('1,Caf\xe9,3\n', 'latin1')]),
    );
    expect(dataset.itemIds).toEqual(['Café', 'tea']);
    expect(codes(dataset)).toContain('guessed-encoding');
  });

  it('asks about a comma that may group thousands', async () => {
    const text = lines('user;item;score', '1;1;1,234', '1;2;2');
    await expect(load(text)).rejects.toThrow(/"1,234".*--decimal/);
    expect(triples(await load(text, { decimal: 'point' }))[0][2]).toBe(1234);
    expect(triples(await load(text, { decimal: 'comma' }))[0][2]).toBeCloseTo(1.234, 6);
    expect(triples(await load(text.replace('score', 'plays')))[0][2]).toBe(1234);
  });
});

describe('ids', () => {
  it('keeps them exactly as written', async () => {
    const ids = [
      '007',
      '7',
      '07',
      '1e3',
      '1000',
      '7.0',
      '9007199254740993',
      '9007199254740992',
      '__proto__',
      '=1+1',
      '😀',
      'שלום',
    ];
    expect(
      await itemsOf(
        lines(
          HEADER,
          ids.map((id) => `1,${id},4`),
        ),
      ),
    ).toEqual(ids);
  });

  it('keeps apart ids whose hashes are equal', async () => {
    const ids = ['costarring', 'liquid', 'declinate', 'macallums'];
    expect(
      await itemsOf(
        lines(
          HEADER,
          [...ids, ...ids].map((id) => `1,${id},4`),
        ),
      ),
    ).toEqual(ids);
  });

  it('takes "NA" for a name among names, and for a gap among numbers', async () => {
    expect(await itemsOf(lines(HEADER, '1,Abba,4', '1,NA,4'))).toEqual(['Abba', 'NA']);
    expect((await load(lines(CSV, 'NA,201,4', 'Total,1212,20'))).skippedRows).toBe(2);
  });
});

describe('quotes', () => {
  it.each([
    ['"Sea, The"', 'Sea, The'],
    ['"Say ""when"""', 'Say "when"'],
    ['"two\r\nlines"', 'two\nlines'],
    [' "padded, too" ', 'padded, too'],
    ['12" pan', '12" pan'],
    ['"Weird Al" Yankovic', '"Weird Al" Yankovic'],
    ['"He said "no", twice"', undefined],
    ['"He said "no" twice"', 'He said "no" twice'],
    ['"A \\"big\\" one"', 'A "big" one'],
  ])('reads %j without harm to the rows below', async (written, read) => {
    const items = await itemsOf(lines(HEADER, '1,a,4', `1,${written},4`, '1,"b",4', '1,c,4'));
    expect(items).toEqual(['a', read, 'b', 'c'].filter(Boolean));
  });

  it('takes lone quotes in a tab-separated file for text', async () => {
    const text = lines(
      'user\titem\trating',
      '1\t"Heroes\t4',
      '1\tLow\t4',
      '1\t12"\t4',
      '1\t"Go\t3',
      '1\t"A" b\t3',
    );
    expect(await itemsOf(text)).toEqual(['"Heroes', 'Low', '12"', '"Go', '"A" b']);
  });

  it('warns when a quoted field has swallowed what look like rows', async () => {
    const dataset = await load(lines(CSV.trim(), '1,"Open,4', '1,b,4', '1,12",4'));
    expect(finding(dataset, 'stray-quotes').source.lines[0].line).toBe(8);
  });

  it.each([
    ['at the end', []],
    ['before other quotes', ['2,"b",4']],
  ])('refuses an unclosed quote %s, with its line', async (_name, below) => {
    const text = lines(HEADER, '1,"two\nlines",4', '1,"Open,3', '1,a,4', below);
    await expect(load(text)).rejects.toMatchObject({
      message: expect.stringMatching(/quote on line 4\b/),
      details: { line: 4 },
    });
  });
});

describe('bad rows', () => {
  it('are skipped, counted and listed by line, and never become zero', async () => {
    const bad = [
      '11,900,',
      '11,901,NaN',
      '11,902,five',
      ',201,4',
      '11,,4',
      '11,903,4,5',
      '11,904,1e99',
      HEADER,
    ];
    const dataset = await load(lines(HEADER, '', bad, rowsOf()));
    expect(triples(dataset)).toEqual(RATINGS);
    expect(dataset.skippedRows).toBe(8);
    const { message, source } = finding(dataset, 'skipped-rows');
    expect(message).toBe('Skipped 8 rows of ratings.csv, first at line 3 (no rating).');
    expect(source.lines.map(({ line }) => line)).toEqual([3, 4, 5, 6, 7, 8, 9, 10]);
    expect(dataset.missing.map(({ count }) => count)).toEqual([1, 1, 2]);
  });

  it('keep their line numbers among many good rows', async () => {
    const rows = times(200_000, (row) =>
      row % 70_000 === 69_999 ? '1,2,' : `${row >> 4},${row % 16},4.5`,
    );
    const { source } = finding(await load(lines(HEADER, rows)), 'skipped-rows');
    expect(source.lines.map(({ line }) => line)).toEqual([70_001, 140_001]);
  });

  it('do not include a row whose closing comment holds the delimiter', async () => {
    const rows = rowsOf().map((row, at) => `${row},${at === 2 ? 'good, I think' : 'not bad'}`);
    expect(triples(await load(lines(`${HEADER},comment`, rows)))).toEqual(RATINGS);
  });

  it('include a faulty first row of a file with no header', async () => {
    const dataset = await load(lines('11,900,great', rowsOf()));
    expect([triples(dataset), dataset.skippedRows]).toEqual([RATINGS, 1]);
  });
});
