import { oncePer } from '../../core/lazy';
import { normOf, rowOf } from '../../core/sparse';
import { combine, project } from '../../models/content/regression';
import {
  columnNorms,
  overlapsOfHistory,
  overlapsOfItem,
  type Overlaps,
} from '../../models/neighbours/coRatings';
import { ruledRanking } from '../../models/rules/ruledLists';
import { itemCountsOf } from '../../models/shape';
import { UserError } from '../../protocol/errors';
import type { Finding } from '../../protocol/findings';
import { countOf } from '../../protocol/format';
import type {
  Item,
  Neighbours,
  RuleOptions,
  SimilarOptions,
  User,
} from '../../protocol/inspection';
import type { Job } from '../../protocol/job';
import { setting } from '../../protocol/mentions';
import type { OpenModel } from '../openModel';
import type { ResolvedRules } from '../serving/resolveRules';
import { rulesFor } from '../serving/rulesFor';

const HIGHEST_DEFAULT_THRESHOLD = 50;
/** Of the largest co-rating count. Factors draw on all ratings, so they need fewer shared ones. */
const THRESHOLD_SHARES = { 'co-ratings': 0.5, factors: 0.05 };
/** A cosine over fewer co-ratings than this is mostly chance. */
const FEW_CO_RATINGS = 10;

const itemNorms = oncePer(columnNorms);

/** The items, or the users, around one of them. */
interface Neighbourhood<Entry> {
  side: 'item' | 'user';
  target: number;
  overlaps: Overlaps;
  /** The norm of a whole vector of values. */
  norm: (index: number) => number;
  describe: (index: number) => Entry;
}

type Options = SimilarOptions & { ruled?: ResolvedRules };

export async function similarItems(
  open: OpenModel,
  request: { itemId: string } & SimilarOptions & RuleOptions,
  job: Job,
): Promise<Neighbours<Item>> {
  const ruled = await rulesFor(open, request, job);
  const found = itemsAround(open, request.itemId, { ...request, ruled });
  return { ...found, findings: [...(ruled?.findings ?? []), ...found.findings] };
}

function itemsAround(open: OpenModel, itemId: string, options: Options): Neighbours<Item> {
  const { ratings } = open.table;
  const target = open.existing('item', itemId);
  const norms = open.isImplicit ? itemNorms(ratings) : [];
  const overlaps = overlapsOfItem(ratings, target);
  const isNew = ratings.values.length > 0 && open.item(target).ratingCount === 0;
  if (options.by === 'features' || (isNew && open.itemFeatures))
    return nearestByFeatures(open, target, overlaps, options);
  return nearest(
    open,
    {
      side: 'item',
      target,
      overlaps,
      norm: (item) => norms[item],
      describe: (item) => open.item(item, options.ruled?.catalogue),
    },
    options,
  );
}

export function similarUsers(
  open: OpenModel,
  userId: string,
  options: SimilarOptions,
): Neighbours<User> {
  const { ratings } = open.table;
  const target = open.existing('user', userId);
  const overlaps = overlapsOfHistory(ratings, rowOf(ratings, target));
  const norm = (user: number): number => normOf(rowOf(ratings, user).values);
  return nearest(
    open,
    { side: 'user', target, overlaps, norm, describe: (user) => open.user(user) },
    options,
  );
}

function nearest<Entry>(
  open: OpenModel,
  around: Neighbourhood<Entry>,
  options: Options,
): Neighbours<Entry> {
  const { side, target, overlaps, describe } = around;
  const { counts } = overlaps;
  // Without ratings, as in a bare Spark model, only the factors can tell.
  const by = options.by ?? (open.table.ratings.values.length > 0 ? 'co-ratings' : 'factors');
  if (by === 'features')
    throw new UserError('Only items are compared by features. Find users by co-ratings instead.');
  const mostShared = counts.reduce(
    (most, count, other) => (other === target ? most : Math.max(most, count)),
    0,
  );
  const threshold =
    options.coRatingsOver ?? Math.min(mostShared * THRESHOLD_SHARES[by], HIGHEST_DEFAULT_THRESHOLD);
  // Barely rated ones have factors that point almost anywhere, so they need co-ratings too.
  const isFiltered = open.table.ratings.values.length > 0;
  const similarity =
    by === 'factors' ? factorCosine(open, side, target) : ratingCosine(open, around);

  const scores = new Float64Array(counts.length);
  const eligible = counts
    .map((_, other) => other)
    .filter((other) => other !== target && (!isFiltered || counts[other] > threshold));
  for (const other of eligible) scores[other] = similarity(other);
  eligible.sort((a, b) => scores[b] - scores[a] || counts[b] - counts[a] || a - b);
  const neighbours = bestOf(open, eligible, scores, options).map((other) => ({
    ...describe(other),
    score: scores[other],
    coRatings: counts[other],
  }));

  const findings: Finding[] = [];
  if (neighbours.length < options.count && isFiltered) {
    const message = `${neighbours.length > 0 ? `Only ${countOf(neighbours.length, side)}` : `No ${side}`} had more than ${threshold} co-ratings with this one${underRules(options)}.`;
    findings.push({ code: 'short-list', severity: 'info', message });
  }
  const typical = neighbours.map(({ coRatings }) => coRatings).sort((a, b) => a - b)[
    neighbours.length >> 1
  ];
  if (by === 'co-ratings' && typical < FEW_CO_RATINGS) {
    const message = `This list rests on very few co-ratings (typically ${typical}), so it may be chance.`;
    findings.push({ code: 'few-co-ratings', severity: 'warning', message });
  }
  return {
    target: describe(target),
    neighbours,
    by,
    moreCoRatingsThan: isFiltered ? threshold : 0,
    findings,
  };
}

/** Of items that are equally near, the better known come first. */
function nearestByFeatures(
  open: OpenModel,
  target: number,
  { counts }: Overlaps,
  options: Options,
): Neighbours<Item> {
  const { by, count, ruled } = options;
  const features = open.itemFeatures?.();
  if (!features) {
    throw new UserError(
      `${open.name} has no features of items. They come from a catalogue, which ${setting('data.items')} names.`,
    );
  }
  const own = combine(features, Uint32Array.of(target), Float64Array.of(1));
  const scores = Float32Array.from(counts, (_, item) => project(features, item, own));
  const ratingCounts = itemCountsOf(open.table.ratings);
  const ranking = Uint32Array.from(scores.keys())
    .filter((item) => item !== target && scores[item] > 0)
    .sort((a, b) => scores[b] - scores[a] || ratingCounts[b] - ratingCounts[a] || a - b);
  const neighbours = bestOf(open, ranking, scores, options).map((item) => ({
    ...open.item(item, ruled?.catalogue),
    score: scores[item],
    coRatings: counts[item],
  }));

  const findings: Finding[] = [];
  if (by !== 'features') {
    const message =
      'Nobody has chosen this item yet, so it is compared by its features in the catalogue.';
    findings.push({ code: 'new-item', severity: 'info', message });
  }
  if (neighbours.length < count) {
    const others = neighbours.length > 0 ? `Only ${countOf(neighbours.length, 'item')}` : 'No item';
    findings.push({
      code: 'short-list',
      severity: 'info',
      message: `${others} had a feature in common with this one${underRules(options)}.`,
    });
  }
  return { target: open.item(target), neighbours, by: 'features', moreCoRatingsThan: 0, findings };
}

function bestOf(
  open: OpenModel,
  ranking: Uint32Array,
  scores: ArrayLike<number>,
  { count, ruled }: Options,
): number[] {
  if (!ruled) return [...ranking.subarray(0, count)];
  return ruledRanking(ranking, scores, count, ruled, open.table.ratings);
}

function underRules({ ruled }: Options): string {
  return ruled ? ' and fitted the rules' : '';
}

/** Over shared entries, 0/1 vectors would always agree, so implicit data uses whole vectors. */
function ratingCosine(
  { isImplicit }: OpenModel,
  { target, overlaps, norm }: Neighbourhood<unknown>,
): (other: number) => number {
  if (!isImplicit) return (other) => overlaps.cosine(other);
  const targetNorm = norm(target);
  return (other) => overlaps.cosine(other, targetNorm * norm(other));
}

function factorCosine(
  open: OpenModel,
  side: 'item' | 'user',
  target: number,
): (other: number) => number {
  const { factors } = open.model;
  if (!factors?.rank)
    throw new UserError(`${open.name} has no factors. Find neighbours by co-ratings instead.`);
  const { rank } = factors;
  const all = factors[`${side}Factors`];
  const targetNorm = normOf(all.subarray(target * rank, (target + 1) * rank));
  return (other) => {
    let [product, squares] = [0, 0];
    for (let i = 0; i < rank; i++) {
      product += all[target * rank + i] * all[other * rank + i];
      squares += all[other * rank + i] ** 2;
    }
    return product === 0 ? 0 : product / (targetNorm * Math.sqrt(squares));
  };
}
