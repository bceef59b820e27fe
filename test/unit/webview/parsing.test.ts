import { describe, expect, it } from 'vitest';
import { PARAMETERS } from '../../../src/protocol/algorithms';
import { ANY_NUMBER, parseList, parseNumber } from '../../../webview/controls/parsing';
import { parseGridValues } from '../../../webview/tuning/grids';

describe('a number field', () => {
  it.each([
    ['0.15', 0.15],
    [' .5 ', 0.5],
    ['3.', 3],
    ['1e-3', 0.001],
    ['-1', -1],
  ])('reads %j', (text, value) => {
    expect(parseNumber(text, ANY_NUMBER)).toEqual({ value });
  });

  it.each(['', '0x10', 'Infinity', '1e999', '1,5', '2 3', 'ten'])('refuses %j', (text) => {
    expect(parseNumber(text, ANY_NUMBER)).toEqual({ problem: 'Enter a number.' });
  });

  it.each([
    ['rank', '2.5', 'Enter a whole number from 1 to 1,024.'],
    ['rank', '0', 'Enter a whole number from 1 to 1,024.'],
    ['regParam', '-1', 'Enter a number from 0 up.'],
    ['regParam', '2e9', 'Enter a number from 0 to 1,000,000,000.'],
  ])('names the range of %s when given %s', (name, text, problem) => {
    expect(parseNumber(text, PARAMETERS[name])).toEqual({ problem });
  });
});

describe('a list field', () => {
  it('takes commas or spaces, a list that is still being typed, and each value once', () => {
    const parsed = parseList('10, 20 50,10.0,', (word) => parseNumber(word, ANY_NUMBER));
    expect(parsed).toEqual({ value: [10, 20, 50] });
  });

  it('reads choices and booleans', () => {
    expect(parseGridValues('CG, cholesky', PARAMETERS.solver)).toEqual({
      value: ['cg', 'cholesky'],
    });
    expect(parseGridValues('yes false', PARAMETERS.nonnegative)).toEqual({ value: [true, false] });
  });

  it('names the word at fault', () => {
    expect(parseGridValues('cg, lu', PARAMETERS.solver).problem).toMatch(/“lu”.*cg, cholesky/);
  });
});
