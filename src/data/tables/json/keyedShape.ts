// JSON that is one object whose keys are data: users, row numbers, or the names of columns.
import { columnsNamed, countKnownNames, namesRater } from '../../columns/names';
import { nextLine } from '../../files/ascii';
import { isNumber } from '../../values/numbers';
import { JsonCursor, OPEN_ARRAY, OPEN_OBJECT } from './cursor';
import { eachMember, isContainer, readCell, readFields } from './members';
import type { MemberPlace } from './memberSplitter';
import { succeeds, type JsonShape } from './shape';

export interface KeyedShape extends MemberPlace {
  /** What each member is. */
  holds: 'column' | 'record' | 'items';
}

/** The start of one member. */
interface Glance {
  key: string;
  start: number;
  /** The first byte of its value. */
  opener: number;
  keys: string[];
  values: string[];
  /** The names in its first value, if that is an object or an array. */
  fields: string[] | null;
}

const GLANCED_MEMBERS = 200;
const GLANCED_VALUES = 200;
const WRAPPER = /^(data|ratings|users|interactions|results?|prefs|preferences|critics|history)$/i;
/** Names of whole tables, such as an export has side by side. */
const TABLE_NAME = /^(train|test|val|data|columns|ratings|users|items|movies|rows|records)/i;

export function findKeyedShape(head: Buffer, shape: JsonShape): KeyedShape | null {
  const { skipLines } = shape;
  let start = 0;
  for (let line = 0; line < skipLines; line++) start = nextLine(head, start, head.length);
  if (shape.isLines) return null;
  const top = glanceAt(head, start);
  if (!top || top.isFollowed) return null;
  const wrapper = top.members.find(
    ({ key, opener }) => opener === OPEN_OBJECT && WRAPPER.test(key),
  );
  const inner = wrapper && glanceAt(head, wrapper.start);
  const innerKind = inner && shape.recordPath?.length !== 1 && kindOf(inner.members, inner.isWhole);
  if (wrapper && innerKind) return { skipLines, path: [wrapper.key], holds: innerKind };
  const holds = kindOf(top.members, top.isWhole);
  return holds && { skipLines, path: [], holds };
}

function glanceAt(
  head: Buffer,
  start: number,
): { members: Glance[]; isWhole: boolean; isFollowed: boolean } | null {
  const cursor = new JsonCursor();
  Object.assign(cursor, { bytes: head, at: start });
  if (!succeeds(() => cursor.peek()) || cursor.peek() !== OPEN_OBJECT) return null;
  const members: Glance[] = [];
  const isWhole = succeeds(() =>
    eachMember(cursor, (key) => {
      const opener = cursor.peek();
      if (members.length >= GLANCED_MEMBERS) return cursor.skipValue(1);
      const member: Glance = {
        key: key ?? '',
        start: cursor.at,
        opener,
        keys: [],
        values: [],
        fields: null,
      };
      if (!isContainer(opener)) return void (readCell(cursor) !== '' && members.push(member));
      members.push(member);
      eachMember(cursor, (inner, at) => {
        if (at >= GLANCED_VALUES) return cursor.skipValue(2);
        if (at === 0 && isContainer(cursor.peek())) {
          const valueStart = cursor.at;
          member.fields = [...readFields(cursor).keys()];
          cursor.at = valueStart;
        }
        member.values.push(readCell(cursor));
        if (inner !== null) member.keys.push(inner);
      });
    }),
  );
  return { members, isWhole, isFollowed: isWhole && succeeds(() => cursor.skipCommas()) };
}

function kindOf(all: Glance[], isWhole: boolean): KeyedShape['holds'] | null {
  const members = all.filter(({ values }) => values.length > 0);
  if (members.length === 0 || !all.every(({ opener }) => isContainer(opener))) return null;
  const [first] = members;
  if (members.some(({ opener }) => opener !== first.opener)) return null;
  if (first.opener === OPEN_ARRAY && members.some(({ fields }) => fields)) {
    // Several arrays of records are users' only if they are all alike, and none is named as a table.
    const isAlike = members.every(({ fields }) => fields?.[0] === first.fields?.[0]);
    const isNamed = members.some(({ key }) => TABLE_NAME.test(key) && !/\d/.test(key));
    return isAlike && !isNamed && members.length > 1 ? 'items' : null;
  }
  if (areColumns(members, isWhole)) return 'column';
  if (members.length < 2) return null;
  const sharedKeys = first.keys.filter((key) => members.every(({ keys }) => keys.includes(key)));
  const hasTexts = first.values.some((value) => value !== '' && !isNumber(value));
  const isRecord =
    countKnownNames(sharedKeys) >= 2 ||
    first.values.some(
      (value) => value.startsWith('[') && sharedKeys.length === first.keys.length,
    ) ||
    sharedKeys.some((key) => WRAPPER.test(key)) ||
    (hasTexts && sharedKeys.length === first.keys.length && countKnownNames(sharedKeys) > 0);
  return isRecord ? 'record' : 'items';
}

function areColumns(members: Glance[], isWhole: boolean): boolean {
  const [first] = members;
  // No user has so many items that they fill the head of the file.
  if (members.length === 1) return !isWhole && !first.fields;
  const names = members.map(({ key }) => key);
  const isLevel = members.every(({ keys }) => keys.every((key, at) => key === first.keys[at]));
  const namesBoth = names.some(namesRater) && columnsNamed(names, 'item').length > 0;
  const isNamed = countKnownNames(names) >= Math.max(2, names.length / 2);
  if (isNamed || (namesBoth && isLevel && countKnownNames(names) >= 2)) return true;
  // A pivoted table also has the same keys throughout, but only small numbers and gaps under them.
  const holdsIds = ({ values }: Glance): boolean =>
    !values.includes('') && values.some((value) => !isNumber(value) || Number(value) > 10);
  const isIndexed = first.keys.length > members.length && first.keys.every(isNumber);
  const isFull = members.slice(0, -1).every(({ keys }) => keys.length === first.keys.length);
  return isLevel && isFull && isIndexed && !first.fields && members.some(holdsIds);
}
