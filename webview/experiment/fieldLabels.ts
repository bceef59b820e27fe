import type { DataSpec } from '../../src/protocol/experiment';
import { PARAMETERS } from '../../src/protocol/parameters';

export const DATA_LABELS = {
  userCol: 'User column',
  itemCol: 'Item column',
  ratingCol: 'Rating column',
  timeCol: 'Time column',
  feedback: 'Values are',
  items: 'Item catalogue',
  where: 'Keep rows where',
  minUserRatings: 'Minimum per user',
  minItemRatings: 'Minimum per item',
  sample: 'Sample',
  binarize: 'Interactions from',
  dropValues: 'Codes for unrated',
  duplicates: 'Repeated pairs',
  delimiter: 'Separator',
  encoding: 'Encoding',
  header: 'Header row',
  layout: 'Layout',
  decimal: 'Decimal mark',
  dateOrder: 'Date order',
} satisfies Record<Exclude<keyof DataSpec, 'file'>, string>;

export const BACKEND_LABEL = 'Run on';

const kebabCase = (name: string): string =>
  name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);

const DATA_FIELD_OF_FLAG = new Map(
  Object.entries(DATA_LABELS).map(([name, label]) => [kebabCase(name), label]),
);
const FIELD_OF_FLAG = new Map([
  ...DATA_FIELD_OF_FLAG,
  ['backend', BACKEND_LABEL],
  ['no-implicit-prefs', `${PARAMETERS.implicitPrefs.label}: off`],
]);

const VALUE =
  /ratings|counts|interactions|long|wide|comma|point|\w+-first|spark|none|-?\d+(?:\.\d+)?/;
/** Quotations are matched only to be passed over: they hold the user's own text. */
const FLAG = new RegExp(`"[^"]*"|(?<=[ (])--([a-z-]+)(?: (${VALUE.source})\\b)?`, 'g');

export function namesDataField(message: string): boolean {
  return [...message.matchAll(FLAG)].some(([, flag]) => DATA_FIELD_OF_FLAG.has(flag));
}

/** The engine's messages name the terminal's flags. A page names its own fields instead. */
export function withFieldNames(message: string): string {
  return message.replace(FLAG, (match, flag: string = '', value?: string) => {
    const label = FIELD_OF_FLAG.get(flag);
    if (label === undefined) return match;
    return value === undefined ? `“${label}”` : `“${label}: ${value}”`;
  });
}
