import type { MergeRule } from '../../core/events';
import type { Feedback, Reading } from '../../protocol/datasetReport';
import type { DataSpec } from '../../protocol/experiment';
import { ownDetails } from '../catalogue/detailColumns';
import type { DetailColumns } from '../catalogue/itemDetails';
import { namesStatus, speaksOfEvents } from '../columns/eventColumn';
import { findColumn } from '../columns/findColumn';
import { profileColumns } from '../columns/profile';
import { chooseRoles, type ChosenRoles } from '../columns/roles';
import { ROLE_NAMES, type Roles } from '../columns/roleTypes';
import { chooseValueFormat, type ValueFormat } from '../columns/valueFormat';
import { isWide, meltWide } from '../columns/wideLayout';
import { fileError } from '../files/sourceFile';
import type { Filter } from '../filters/resolveFilters';
import type { EventRules } from '../ratings/eventWeigher';
import { openRatings, openTestRatings } from '../layouts/openRatings';
import type { Table } from '../tables/table';
import { typeKey } from '../values/eventTypes';

/** Every decision about how a ratings file is read. All are made from its head. */
export interface RatingsPlan extends Pick<ChosenRoles, 'anonymous' | 'passedOver'> {
  /** The file as it is written. */
  original: Table;
  /** The file with one row a rating, which `roles` refer to. */
  table: Table;
  layout: Reading['layout'];
  roles: Roles;
  isGuessed: boolean;
  format: ValueFormat;
  isDateOrderGiven: boolean;
  numericIds: { user: boolean; item: boolean };
  /** Whether the last column is prose, so that a row with too many fields is still sound. */
  endsInFreeText: boolean;
  detailColumns: DetailColumns;
  /** Those on the file's own columns. */
  filters: Filter[];
  /** As float32. */
  dropValues: number[];
  eventRules: EventRules;
  mergeRule: MergeRule;
  binarizeFrom: number | null;
}

/** The smallest float32 above zero: any positive value is an interaction. */
const ANY_POSITIVE = 2 ** -149;
const UNNAMED_COLUMNS = {
  userCol: undefined,
  itemCol: undefined,
  ratingCol: undefined,
  timeCol: undefined,
  eventCol: 'none',
};

export async function planRatings(spec: DataSpec): Promise<RatingsPlan> {
  return planTable(await openRatings(spec.file, spec), spec);
}

/** The test file has its own dialect, and the training file's columns and rules. */
export async function planTestRatings(
  file: string,
  spec: DataSpec,
  training: RatingsPlan,
): Promise<RatingsPlan> {
  const original = await openTestRatings(file, spec, training.layout);
  const testSpec: DataSpec = {
    ...spec,
    layout: training.layout,
    feedback: training.format.feedback,
    // A test file may list its pairs with no types, and they are then all hits.
    eventWeights: undefined,
    hitEvents: undefined,
  };
  const { columns, dialect } = training.table;
  const isAlike = original.dialect.header === dialect.header;
  const hasPlace = (role: keyof Roles, column: number): boolean =>
    role === 'event'
      ? original.columns.length === columns.length
      : column < original.columns.length;
  for (const role of training.layout === 'long' ? ROLE_NAMES : []) {
    const column = training.roles[role];
    const name = column === null ? 'none' : columns[column];
    if (column === null || (isAlike && findColumn(original.columns, name) !== undefined)) {
      testSpec[`${role}Col`] = name;
    } else if (!original.dialect.header && hasPlace(role, column)) {
      testSpec[`${role}Col`] = String(column + 1);
    } else {
      testSpec[`${role}Col`] = undefined;
    }
  }
  const plan = planTable(original, testSpec);
  if (plan.roles.rating === null && training.roles.rating !== null) {
    throw fileError(file, 'has no rating column, though the training file has one.');
  }
  const filters = training.filters.map((filter) => ({
    ...filter,
    field: counterpart(filter.field, training, plan),
  }));
  const { eventRules, mergeRule, binarizeFrom } = training;
  // Fractions go on the training file's scale.
  const typing = plan.format.typing && (training.format.typing ?? plan.format.typing);
  const format = { ...plan.format, typing };
  return { ...plan, format, filters, eventRules, mergeRule, binarizeFrom };
}

/** The test file's name for a column of the training file. */
function counterpart(name: string, training: RatingsPlan, test: RatingsPlan): string {
  const column = training.table.columns.indexOf(name);
  const role = ROLE_NAMES.find((candidate) => training.roles[candidate] === column);
  const own = role ? test.roles[role] : test.table.dialect.header ? null : column;
  return own === null ? name : (test.table.columns.at(own) ?? name);
}

export function eventRulesOf(spec: DataSpec, column: string): EventRules {
  const weights = Object.entries(spec.eventWeights ?? {});
  // Settings that say what the values are keep that meaning, unless they speak of types too.
  const saysValues = (spec.ratingCol ?? spec.feedback ?? spec.binarize) !== undefined;
  return {
    weights: new Map(weights.map(([type, weight]) => [typeKey(type), weight])),
    hits: spec.hitEvents?.length ? new Set(spec.hitEvents.map(typeKey)) : null,
    isFlat: namesStatus(column) || (saysValues && !speaksOfEvents(spec)),
  };
}

/** How the events of one pair become one value. */
export function mergingOf(
  spec: Partial<DataSpec>,
  feedback: Feedback,
  { hasValues, hasTypes }: { hasValues: boolean; hasTypes: boolean },
): Pick<RatingsPlan, 'mergeRule' | 'binarizeFrom'> {
  const needsOnes =
    feedback === 'interactions' &&
    (hasValues || spec.duplicates === 'sum' || (hasTypes && !!spec.feedback));
  const usualRule = feedback === 'counts' ? 'sum' : hasTypes ? 'max' : 'latest';
  return {
    mergeRule: spec.duplicates ?? usualRule,
    binarizeFrom: spec.binarize ?? (needsOnes ? ANY_POSITIVE : null),
  };
}

export function planTable(original: Table, spec: DataSpec): RatingsPlan {
  const originalProfile = profileColumns(original);
  const wide = isWide(original, spec, originalProfile);
  const table = wide ? meltWide(original, spec, originalProfile) : original;
  const profile = wide ? profileColumns(table) : originalProfile;
  const { roles, guessed, anonymous, passedOver } = chooseRoles(
    table,
    wide ? { ...spec, ...UNNAMED_COLUMNS } : spec,
    profile,
  );
  const format = chooseValueFormat(table, roles, spec, profile);
  const last = table.columns.length - 1;
  const has = { hasValues: roles.rating !== null, hasTypes: roles.event !== null };
  return {
    original,
    table,
    layout: wide ? 'wide' : (table.layout ?? 'long'),
    roles,
    isGuessed: guessed,
    anonymous,
    passedOver,
    format,
    isDateOrderGiven: spec.dateOrder !== undefined,
    numericIds: { user: profile(roles.user).isNumeric, item: profile(roles.item).isNumeric },
    endsInFreeText: !Object.values(roles).includes(last) && profile(last).isWordy,
    detailColumns: ownDetails(table, roles, profile),
    filters: [],
    dropValues: (spec.dropValues ?? []).map(Math.fround),
    eventRules: eventRulesOf(spec, roles.event === null ? '' : table.columns[roles.event]),
    ...mergingOf(spec, format.feedback, has),
  };
}
