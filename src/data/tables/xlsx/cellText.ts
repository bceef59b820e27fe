// A workbook stores dates as numbers, and only a cell's format tells them apart.
import { EXACT_DIGITS } from '../../values/numbers';

/** A number is the width to which zeros pad a code, as in "00123". */
export type NumberStyle = 'date' | 'time' | 'plain' | number;

const DAY_MS = 864e5;
const EPOCHS = { 1900: Date.UTC(1899, 11, 30), 1904: Date.UTC(1904, 0, 1) };
/** The day after 9999-12-31, where Excel's calendar ends. */
const LAST_DAY = 2_958_466;

export type Epoch = keyof typeof EPOCHS;

/** `code` is the format that the workbook gives for `id`, if that is not a built-in one. */
export function styleOf(id: number, code: string | undefined): NumberStyle {
  if (code === undefined) {
    if ((id >= 18 && id <= 21) || id === 45 || id === 47) return 'time';
    // From 27 on, these are the East Asian dates.
    return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58)
      ? 'date'
      : 'plain';
  }
  if (/^0{2,30}$/.test(code)) return code.length;
  const [first] = code
    .slice(0, 255)
    .replace(/"[^"]*"|[\\_*]./g, '')
    .split(';');
  if (/\[(h+|m+|s+)\]/i.test(first)) return 'plain';
  const marks = first.replace(/\[[^\]]*\]/g, '');
  return /[yd]|mmm/i.test(marks) ? 'date' : /[hs]/i.test(marks) ? 'time' : 'plain';
}

/** A stored number as the sheet shows it, but unrounded, and with dates in ISO 8601. */
export function numberText(stored: string, style: NumberStyle, epoch: Epoch): string {
  const value = stored === '' ? NaN : Number(stored);
  if (!Number.isFinite(value)) return stored;
  if ((style === 'date' || style === 'time') && value >= 0 && value < LAST_DAY) {
    const time = new Date(EPOCHS[epoch] + Math.round(value * DAY_MS));
    const text = time.toISOString().replace(/(\.000)?Z$/, '');
    return style === 'time' && value < 1 ? text.slice(11) : text;
  }
  if (/^\d+$/.test(stored)) return typeof style === 'number' ? stored.padStart(style, '0') : stored;
  // Excel writes 4.1 as 4.0999999999999996, and a long id with an exponent.
  return String(Number.isInteger(value) ? value : Number(value.toPrecision(EXACT_DIGITS)));
}

/** Characters that XML cannot hold are written as `_x000D_`. */
export function unescapeCell(text: string): string {
  return text.replace(/_x([\da-f]{4})_/gi, (_, code: string) =>
    String.fromCharCode(parseInt(code, 16)),
  );
}
