import { findColumn } from '../../core/sparse';
import type { Model } from '../../models/model';
import { listAt } from '../../models/lists';
import { allowedAmong } from '../../models/rules/itemRules';
import { ruledLists } from '../../models/rules/ruledLists';
import type { MetricName } from '../../protocol/experimentDefaults';
import type { Metrics } from '../../protocol/reports';
import type { Task } from '../task';
import { total, type UserTotals } from './margins';
import { metricsByChance, rankingMetrics, type RankingMetrics } from './rankingMetrics';
import type { Targets } from './targets';

const PER_USER = ['precision', 'recall', 'map', 'ndcg'] as const;

/** The quality of a model's top-k lists over the whole catalogue, on one split or several. */
export class RankingScores {
  /** By user index. Under k-fold, a user has a list in each fold. */
  private readonly counts: Uint32Array;
  private readonly sums: Record<keyof RankingMetrics, Float64Array>;
  /** Null when the lists are no model's. */
  private coverage: number | null = null;
  /** The training rating count of each item recommended. */
  private readonly itemCounts: number[] = [];

  constructor(userCount: number) {
    const sums = (): Float64Array => new Float64Array(userCount);
    this.counts = new Uint32Array(userCount);
    this.sums = { precision: sums(), recall: sums(), map: sums(), ndcg: sums() };
  }

  async add(model: Model, { users, relevant, among }: Targets, task: Task): Promise<void> {
    const { k, includeSeen } = task;
    const picker = model.listedBy('picks');
    const request = {
      owners: users,
      candidates: among?.filter((item) => picker.knowsItem(item)) ?? picker.known('items'),
      length: k,
      includeSeen,
    };
    const candidates = allowedAmong(request.candidates, task.rules);
    const lists = await ruledLists(
      model,
      { ...request, candidates, for: 'users' },
      task.rules,
      task,
    );
    const listed = new Set<number>();
    users.forEach((user, list) => {
      const items = listAt(lists, list).map(({ index }) => index);
      const hits = items.map((item) => findColumn(relevant[list], item) >= 0);
      this.addList(user, rankingMetrics(hits, relevant[list].length, k));
      for (const item of items) {
        if (among || model.itemCounts[item] > 0) listed.add(item);
        this.itemCounts.push(model.itemCounts[item]);
      }
    });
    const listable = among?.length ?? model.itemCounts.filter(Boolean).length;
    this.coverage = (this.coverage ?? 0) + (users.length * listed.size) / listable;
  }

  addByChance({ users, relevant, among }: Targets, k: number): void {
    users.forEach((user, list) => {
      if (among) this.addList(user, metricsByChance(among.length, relevant[list].length, k));
    });
  }

  addList(user: number, metrics: RankingMetrics): void {
    this.counts[user]++;
    for (const name of PER_USER) this.sums[name][user] += metrics[name];
  }

  get metrics(): Metrics {
    const lists = total(this.counts);
    if (lists === 0) return {};
    const means = PER_USER.map((name) => [name, total(this.sums[name]) / lists] as const);
    return {
      ...Object.fromEntries(means),
      ...(this.coverage !== null && { coverage: this.coverage / lists }),
    };
  }

  /** Null for coverage, which no one user has. */
  byUser(metric: MetricName): UserTotals | null {
    const name = PER_USER.find((known) => known === metric);
    return name ? { sums: this.sums[name], counts: this.counts } : null;
  }

  get rankedUsers(): number {
    return this.counts.filter(Boolean).length;
  }

  get medianItemCount(): number | null {
    return Uint32Array.from(this.itemCounts).sort()[this.itemCounts.length >> 1] ?? null;
  }
}
