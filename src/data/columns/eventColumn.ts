import type { DataSpec } from '../../protocol/experiment';
import { setting } from '../../protocol/mentions';
import type { Table } from '../tables/table';
import { meaningOf } from '../values/eventTypes';
import { isOpinion } from '../values/typedValues';
import { columnsError } from './findColumn';
import { columnsNamed, rankName, wordsOf } from './names';
import type { Profiles } from './profile';
import { holdsCounts } from './ratingEvidence';
import type { PartialRoles, Roles } from './roleTypes';

const MOST_TYPES = 50;
/** Names that mean a type of event only over cells that sound like one. */
const VAGUE_NAME = /^(event|evento|action|type|typ|tipo|interaction|activity|status|событие)$/;
const OTHER_ROLES = ['user', 'item', 'rating', 'value', 'title', 'category'] as const;

/** Whether the settings ask for types of event. */
export function speaksOfEvents({ eventCol, eventWeights, hitEvents }: DataSpec): boolean {
  if (eventCol?.toLowerCase() === 'none') return false;
  return (
    eventCol !== undefined || Object.keys(eventWeights ?? {}).length > 0 || !!hitEvents?.length
  );
}

/** An order's status tells returns from sales, but not one sale's worth from another's. */
export function namesStatus(name: string): boolean {
  return wordsOf(name).includes('status');
}

/** The column that says what happened: by its name, or else by cells such as "view" and "buy". */
export function findEventColumn(
  { columns, dialect }: Table,
  known: PartialRoles,
  profile: Profiles,
): number | null {
  if (columns.length < 3) return null;
  const couldBe = (column: number): boolean =>
    !Object.values(known).includes(column) &&
    profile(column).filledShare > 0.8 &&
    profile(column).distinct <= MOST_TYPES;
  const named = columnsNamed(columns, 'event').find(couldBe);
  if (named !== undefined) return named;

  const hasIds = known.user !== undefined && known.item !== undefined;
  const soundsLikeEvents = (column: number): boolean => {
    const [name, cells] = [columns[column], profile(column)];
    const weights = new Map(
      [...new Set(cells.texts)].map((type) => [type, meaningOf(type)?.weight]),
    );
    if (namesStatus(name)) return [...weights.values()].some((weight = 0) => weight < 0);
    const isKnown = (type: string): boolean => weights.get(type) !== undefined;
    if (wordsOf(name).some((word) => VAGUE_NAME.test(word))) return cells.mostly(isKnown, 0.3);
    if (dialect.header && !hasIds) return false;
    if (OTHER_ROLES.some((role) => rankName(name, role) < Infinity)) return false;
    // Likes and dislikes alone are ratings, and a sentence may hold any word.
    const areRatings = weights.size > 1 && cells.texts.every(isOpinion);
    const isShort = (type: string): boolean => wordsOf(type).length <= 3;
    return !areRatings && !cells.isUnique && cells.mostly((type) => isKnown(type) && isShort(type));
  };
  return [...columns.keys()].find((at) => couldBe(at) && soundsLikeEvents(at)) ?? null;
}

/** Ratings say more than types of event do, so a file has both only with counts. */
export function settleEvents(table: Table, roles: Roles, spec: DataSpec, profile: Profiles): Roles {
  const { rating, event } = roles;
  const areRatings =
    rating !== null &&
    (spec.feedback === undefined
      ? !holdsCounts(table.columns[rating], profile(rating))
      : spec.feedback === 'ratings');
  if (!speaksOfEvents(spec)) return areRatings ? { ...roles, event: null } : roles;
  if (event === null) {
    const problem = `does not show which column has the types of event. Name it with ${setting('data.eventCol')}.`;
    throw columnsError(table, problem);
  }
  if (spec.feedback === 'ratings') {
    const problem = `cannot have both types of event and ratings. Use ${setting('data.eventCol', 'none')}, or leave out ${setting('data.feedback')}.`;
    throw columnsError(table, problem);
  }
  return areRatings && spec.ratingCol === undefined ? { ...roles, rating: null } : roles;
}
