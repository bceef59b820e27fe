// What is typed into a field, as a value or as the reason that it is none.
import { formatCount } from '../../src/protocol/format';

export type Parsed<Value> = { value: Value } | { problem: string };

export interface Range {
  kind: 'integer' | 'number';
  min: number;
  max: number;
}

export const ANY_NUMBER: Range = { kind: 'number', min: -Infinity, max: Infinity };

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
/** Limits from here up only guard against overflow, and would be noise in a message. */
const UNLIMITED = 1e9;

export function parseNumber(text: string, range: Range): Parsed<number> {
  const value = DECIMAL.test(text.trim()) ? Number(text) : NaN;
  const isOfKind = range.kind === 'integer' ? Number.isInteger(value) : Number.isFinite(value);
  if (isOfKind && value >= range.min && value <= range.max) return { value };

  const noun = range.kind === 'integer' ? 'a whole number' : 'a number';
  if (!Number.isFinite(range.min)) return { problem: `Enter ${noun}.` };
  const showsMax = range.max < UNLIMITED || value > range.max;
  const max = Number.isInteger(range.max) ? formatCount(range.max) : range.max;
  return { problem: `Enter ${noun} from ${range.min} ${showsMax ? `to ${max}` : 'up'}.` };
}

/** Values between commas or spaces, each kept once. */
export function parseList<Value>(
  text: string,
  parseOne: (word: string) => Parsed<Value>,
): Parsed<Value[]> {
  const values = new Set<Value>();
  for (const word of text.split(/[\s,;]+/).filter(Boolean)) {
    const parsed = parseOne(word);
    if ('problem' in parsed) return { problem: `“${word}” will not do. ${parsed.problem}` };
    values.add(parsed.value);
  }
  return { value: [...values] };
}
