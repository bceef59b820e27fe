// hyparquet makes a double of a decimal and text of any bytes. Either would merge distinct ids.
import type { SchemaTree } from 'hyparquet';
import { isUtf8 } from 'node:buffer';
import { EXACT_DIGITS } from '../../values/numbers';

export type Conversion = (value: unknown) => unknown;

const LARGEST_EXACT = 10n ** BigInt(EXACT_DIGITS);
/** The most digits that any writer's decimal type has. */
const LARGEST_SCALE = 76;

/** Our conversion for a column that needs one. A decimal's type is erased, so that it comes raw. */
export function takeOverConversion({ element }: SchemaTree): Conversion | undefined {
  if (element.repetition_type === 'REPEATED') return undefined;
  const { type, converted_type, logical_type } = element;
  if (converted_type === 'DECIMAL' || logical_type?.type === 'DECIMAL') {
    const scale = logical_type?.type === 'DECIMAL' ? logical_type.scale : (element.scale ?? 0);
    if (!(scale >= 0 && scale <= LARGEST_SCALE)) throw new Error('a decimal has no usable scale');
    element.converted_type = element.logical_type = undefined;
    return (value) => decimalOf(value, scale);
  }
  if (type !== 'BYTE_ARRAY') return undefined;
  if (converted_type === 'UTF8' || logical_type?.type === 'STRING') return undefined;
  return (value) => (value instanceof Uint8Array ? textOfBinary(value) : value);
}

/** Some writers store text as bare bytes. Other bytes are written in hexadecimal. */
export function textOfBinary(value: Uint8Array): string {
  const bytes = Buffer.from(value.buffer, value.byteOffset, value.length);
  const isText = isUtf8(bytes) && !bytes.some((byte) => byte < 9 || (byte > 13 && byte < 32));
  return isText ? bytes.toString() : `0x${bytes.toString('hex')}`;
}

/** A number where a double holds every digit, and otherwise text. */
function decimalOf(value: unknown, scale: number): number | string | null {
  if (typeof value === 'number') return value / 10 ** scale;
  const units = value instanceof Uint8Array ? signedOf(value) : value;
  if (typeof units !== 'bigint') return null;
  const size = units < 0n ? -units : units;
  if (size < LARGEST_EXACT) return Number(units) / 10 ** scale;
  const digits = String(size).padStart(scale + 1, '0');
  const point = digits.length - scale;
  const fraction = digits.slice(point).replace(/0+$/, '');
  return `${units < 0n ? '-' : ''}${digits.slice(0, point)}${fraction && `.${fraction}`}`;
}

function signedOf(bytes: Uint8Array): bigint {
  return BigInt.asIntN(8 * bytes.length, BigInt(`0x0${Buffer.from(bytes).toString('hex')}`));
}
