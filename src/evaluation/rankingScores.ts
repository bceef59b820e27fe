import type { Compute } from '../compute/workspace';
import { momentsOf } from '../core/moments';
import { findColumn, rowLength, rowOf } from '../core/sparse';
import type { Model } from '../models/model';
import type { Shape } from '../models/recommender';
import { listAt, topLists } from '../models/topLists';
import type { Metrics } from '../protocol/reports';
import { rankingMetrics } from './rankingMetrics';
import type { Split } from './splits';

/** Past this many user-item scores, an even sample of the users is ranked. */
const MOST_SCORES = 5e8;
const FEWEST_SAMPLED_USERS = 2000;
const SECONDS_A_SCORE = 3e-9;

/** About what ranking one split's users takes. */
export function forecastRankingSeconds({ users, items }: Shape): number {
  return Math.min(users * items, MOST_SCORES) * SECONDS_A_SCORE;
}

interface Relevance {
  implicit: boolean;
  relevantFrom?: number;
}

/** Who is ranked, and what counts as a hit. It depends on the split alone, never on the model. */
export interface RankingTask {
  users: Uint32Array;
  /** Before sampling. */
  eligibleUsers: number;
  /** Each of those users' relevant test items, in rising order. Cold items count too. */
  relevant: Uint32Array[];
}

/** A user counts when they have a training row and a relevant test row. */
export function rankingTask(
  { train, test }: Split,
  { implicit, relevantFrom }: Relevance,
): RankingTask {
  const from = Math.fround(relevantFrom ?? (implicit ? 2 ** -149 : momentsOf(train.values).mean));
  const isRelevant = (value: number): boolean => value >= from;
  const eligible = new Uint32Array(test.rowCount)
    .map((_, user) => user)
    .filter((user) => rowLength(train, user) > 0 && rowOf(test, user).values.some(isRelevant));
  const wanted = Math.max(FEWEST_SAMPLED_USERS, Math.floor(MOST_SCORES / test.columnCount));
  const users =
    eligible.length <= wanted
      ? eligible
      : new Uint32Array(wanted).map(
          (_, at) => eligible[Math.floor((at * eligible.length) / wanted)],
        );
  const relevant = Array.from(users, (user) => {
    const { columns, values } = rowOf(test, user);
    return columns.filter((_, at) => isRelevant(values[at]));
  });
  return { users, eligibleUsers: eligible.length, relevant };
}

/** The quality of a model's top-k lists over the whole catalogue, on one split or several. */
export class RankingScores {
  /** One for each list, in an order that is the same for every model. */
  readonly ndcgs: number[] = [];
  private readonly sums = { precision: 0, recall: 0, map: 0, ndcg: 0, coverage: 0 };
  /** The training rating count of each item recommended. */
  private readonly itemCounts: number[] = [];

  constructor(private readonly k: number) {}

  async add(model: Model, { users, relevant }: RankingTask, compute: Compute): Promise<void> {
    const request = { owners: users, candidates: model.known('items'), length: this.k };
    const lists = await topLists(model, { ...request, for: 'users', includeSeen: false }, compute);
    const listed = new Set<number>();
    relevant.forEach((wanted, list) => {
      const items = listAt(lists, list).map(({ index }) => index);
      const metrics = rankingMetrics(
        items.map((item) => findColumn(wanted, item) >= 0),
        wanted.length,
        this.k,
      );
      for (const name of ['precision', 'recall', 'map', 'ndcg'] as const)
        this.sums[name] += metrics[name];
      this.ndcgs.push(metrics.ndcg);
      for (const item of items) {
        if (model.itemCounts[item] > 0) listed.add(item);
        this.itemCounts.push(model.itemCounts[item]);
      }
    });
    this.sums.coverage += (users.length * listed.size) / model.itemCounts.filter(Boolean).length;
  }

  get metrics(): Metrics {
    const lists = this.ndcgs.length;
    if (lists === 0) return {};
    return Object.fromEntries(Object.entries(this.sums).map(([name, sum]) => [name, sum / lists]));
  }

  get medianItemCount(): number | null {
    return Uint32Array.from(this.itemCounts).sort()[this.itemCounts.length >> 1] ?? null;
  }
}
