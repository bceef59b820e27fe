import { asWritten } from '../../../core/sparse';
import { digitKeyOf } from '../numberBlock';
import { textOfBinary } from './exactValues';

const LARGEST_PLAIN_NUMBER = 1e30;

/** A Parquet value as it would stand in a text file. */
export function textOf(value: unknown): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'number') {
    const isFloat32 = !Number.isInteger(4 * value) && Math.fround(value) === value;
    return Number.isNaN(value) ? '' : String(isFloat32 ? asWritten(value) : value);
  }
  if (typeof value === 'bigint') return value.toString();
  if (typeof value === 'boolean') return value ? '1' : '0';
  if (value === null || value === undefined) return '';
  // toJSON, unlike toISOString, gives null for a date that is out of range.
  if (value instanceof Date) return value.toJSON()?.replace('.000Z', '') ?? '';
  if (value instanceof Uint8Array) return Buffer.from(value).toString('hex');
  return JSON.stringify(value, (_key, inner: unknown) =>
    typeof inner === 'bigint'
      ? String(inner)
      : inner instanceof Uint8Array
        ? textOfBinary(inner)
        : inner,
  );
}

/** A value as a cell of a NumberBlock, or NaN if it must go the way of text. */
export function numberOf(value: unknown, isId: boolean): number {
  if (typeof value !== 'number' && typeof value !== 'bigint') return NaN;
  const number = Number(value);
  if (isId) return digitKeyOf(number);
  return Math.abs(number) < LARGEST_PLAIN_NUMBER ? number : NaN;
}
