import { newItemsMemberOf } from '../../models/blend/features';
import { followingFirst } from '../../models/blend/ranker';
import { withDefaults, type ModelDescription, type NestedParams } from '../../protocol/algorithms';
import { hasCode } from '../../protocol/errors';
import type { AutoRow } from '../../protocol/reports';
import { outcomeOf } from '../../protocol/standing';
import { modelLabel } from '../../protocol/runNames';
import { gapBetween, meanOf, total, type UserTotals } from '../metrics/margins';
import type { RankingScores } from '../metrics/rankingScores';
import type { Search } from '../search/autoParams';
import { attempt, bestOf } from '../search/standings';
import { Stopwatch } from '../stopwatch';
import { during } from '../task';
import type { Budget } from './effort';
import { validationLists } from './examples';
import { learnRanker } from './learnRanker';
import { learnStack } from './learnStack';
import { stackMembers, tuneMember, variantsOf } from './members';
import { newcomersIn, standInsFor } from './newcomers';

/** Only a lead is asked of the blend, so the test is one-sided: 1.645 errors instead of 1.96. */
const ONE_SIDED = 0.84;

interface Entry {
  row: AutoRow;
  users: UserTotals | null;
}

/** Models that vie on one metric. It has a winner at any moment after the first has been scored. */
export class Contest {
  private readonly entries: Entry[] = [];
  private blend: Entry | undefined;
  /** Whether the blend is only the best model, with those that answer for newcomers. */
  private isForNewcomers = false;

  constructor(
    private readonly search: Search & { metric: 'rmse' | 'ndcg' },
    private readonly budget: Budget,
    private readonly secondsSoFar: () => number,
  ) {}

  /** The best single model, unless the blend is better (for lists, clearly so) or newcomers need it. */
  get winner(): AutoRow | undefined {
    const { best, blend } = this;
    if (!best || !blend) return best?.row;
    if (this.isForNewcomers) return blend.row;
    const { metric } = this.search;
    const gap = gapBetween(metric, blend.users, best.users);
    const doubt = metric === 'ndcg' ? ONE_SIDED : 0;
    return gap && outcomeOf(metric, gap.difference, doubt * gap.margin) === 'better'
      ? blend.row
      : best.row;
  }

  /** In the order in which they were tried, each with its margin from the winner. */
  get rows(): AutoRow[] {
    const { winner } = this;
    const all = [...this.entries, ...(this.blend ? [this.blend] : [])];
    const theirs = all.find(({ row }) => row === winner)?.users ?? null;
    return all.map(({ row, users }) => ({
      ...row,
      margin: row === winner ? null : (gapBetween(row.metric, users, theirs)?.margin ?? null),
      chosen: row === winner,
    }));
  }

  async enter(models: ModelDescription[], onRow: () => void): Promise<void> {
    const { search, budget } = this;
    const { metric } = search;
    for (const [index, asked] of models.entries()) {
      const task = during(search.task, `Trying ${modelLabel(asked)}`, { index, of: models.length });
      const { result, ...turn } = await attempt(async () => {
        const model = await tuneMember(asked, { ...search, task }, budget);
        const [score] = await search.validator.score(model, [metric], task.job);
        return { model, score };
      });
      const validation = result?.score?.mean ?? null;
      const row = {
        ...(result?.model ?? asked),
        metric,
        validation,
        ...turn,
        finishedAt: this.secondsSoFar(),
      };
      this.entries.push({ row, users: result?.score?.users ?? null });
      onRow();
    }
  }

  /** The members are scored again on the ranker's users, so that the rows can be compared. */
  async blendWith(extras: ModelDescription[]): Promise<void> {
    const { holdoutAt, data } = this.search;
    const scored = this.entries.filter(({ row }) => row.validation !== null);
    if (scored.length < 2 || (await holdoutAt(0)).cold) return;
    const tuned = scored.map(descriptionOf);
    const members = [...tuned, ...tuned.flatMap(variantsOf), ...extras];
    const { blend, alone, gains } = await this.learnBlend(members);
    this.blend = blend;
    scored.forEach((entry, at) => {
      const { validation, users } = standing(alone[at]);
      // A model is credited with what its variants add.
      const adds = total(
        gains.filter((_, other) => modelLabel(members[other]) === modelLabel(entry.row)),
      );
      Object.assign(entry, { users, row: { ...entry.row, validation, adds } });
    });

    const { best } = this;
    if (!best || this.winner !== best.row) return;
    const standIns = standInsFor(best.row, members, newcomersIn(data));
    if (standIns.length === 0) return;
    this.blend = await this.joinedBy(best, standIns);
    this.isForNewcomers = true;
    for (const { row } of scored) delete row.adds;
  }

  /** A ranker is learned only to place new items, and kept only if it does no harm. */
  private async joinedBy(best: Entry, standIns: ModelDescription[]): Promise<Entry> {
    const members = [descriptionOf(best), ...standIns];
    if (newItemsMemberOf(members) >= 0) {
      const { blend } = await this.learnBlend(members);
      if (Number(blend.row.validation) > Number(best.row.validation)) return blend;
    }
    const ranker = followingFirst(members, this.search.task.includeSeen);
    return { users: best.users, row: this.rowOf({ members, ranker }, best.row.validation, 0) };
  }

  private rowOf(params: NestedParams, validation: number | null, seconds: number): AutoRow {
    const model = withDefaults({ algorithm: 'blend', params }, this.search.task.implicit);
    return { ...model, metric: 'ndcg', validation, seconds, finishedAt: this.secondsSoFar() };
  }

  private async learnBlend(
    members: ModelDescription[],
  ): Promise<{ blend: Entry; alone: RankingScores[]; gains: number[] }> {
    const { holdoutAt, task, data } = this.search;
    const stopwatch = new Stopwatch();
    const lists = await stopwatch.time(() =>
      validationLists(members, holdoutAt, this.budget, task),
    );
    const { weights, scores, gains } = await stopwatch.time(() =>
      learnRanker(lists, data.ratings.rowCount, task),
    );
    const { validation, users } = standing(scores);
    const row = this.rowOf({ members, ranker: weights }, validation, stopwatch.seconds);
    return { blend: { users, row }, alone: lists.members, gains };
  }

  /** The same for ratings. The best member leads. */
  async stack(): Promise<void> {
    const { search, budget } = this;
    const scored = this.entries
      .filter(({ row }) => row.validation !== null)
      .sort((a, b) => Number(a.row.validation) - Number(b.row.validation));
    if (scored.length < 2) return;
    const tuned = scored.map(({ row: { algorithm, params } }) => ({ algorithm, params }));
    const members = stackMembers(tuned, search.data);
    const stopwatch = new Stopwatch();
    const learned = await stopwatch.time(() => learnStack(members, search, budget));

    const entryOf = (row: Omit<AutoRow, 'validation'>, users: UserTotals): Entry => ({
      users,
      row: { ...row, validation: Math.sqrt(meanOf(users)) },
    });
    scored.forEach((entry, at) => Object.assign(entry, entryOf(entry.row, learned.members[at])));
    const { weights } = learned;
    const model = withDefaults({ algorithm: 'stack', params: { members, weights } }, false);
    const times = { seconds: stopwatch.seconds, finishedAt: this.secondsSoFar() };
    this.blend = entryOf({ ...model, metric: 'rmse', ...times }, learned.errors);
  }

  /** With no validation rows to tell them apart, the first that did not fail stands. */
  private get best(): Entry | undefined {
    const sound = this.entries.filter(({ row }) => row.error === undefined);
    const means = sound.map(({ row }) => ({ mean: row.validation ?? NaN }));
    return sound.at(Math.max(0, bestOf(means, this.search.metric)));
  }
}

function descriptionOf({ row: { algorithm, params } }: Entry): ModelDescription {
  return { algorithm, params };
}

function standing(own: RankingScores): Pick<Entry, 'users'> & Pick<AutoRow, 'validation'> {
  return { validation: own.metrics.ndcg ?? null, users: own.byUser('ndcg') };
}

/** True if the work was cancelled. */
export async function isStopped(work: Promise<void>): Promise<boolean> {
  try {
    await work;
    return false;
  } catch (error) {
    if (hasCode(error, 'cancelled')) return true;
    throw error;
  }
}
