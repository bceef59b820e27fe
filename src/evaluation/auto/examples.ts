// What the ranker learns from: the members' candidates for validation users, and which were hits.
import { withWorkspace } from '../../compute/workspace';
import { findColumn } from '../../core/sparse';
import { membersOf } from '../../models/blend/blend';
import { newItemsMemberOf, rowWidth } from '../../models/blend/features';
import type { Example } from '../../models/blend/rankerTraining';
import { shortlistsOf } from '../../models/blend/shortlists';
import { fitModel } from '../../models/model';
import type { Recommender } from '../../models/recommender';
import type { ModelDescription } from '../../protocol/algorithms';
import { UserError } from '../../protocol/errors';
import { setting } from '../../protocol/mentions';
import type { Holdout } from '../metrics/holdout';
import { rankingMetrics } from '../metrics/rankingMetrics';
import { RankingScores } from '../metrics/rankingScores';
import { isEmpty } from '../splits/split';
import { during, type Task } from '../task';
import type { Budget } from './effort';

/** One user's list in one fold. */
export interface ValidationList {
  user: number;
  relevantCount: number;
  /** Null when no candidate is a hit: then there is nothing to learn, and any order scores 0. */
  example: Example | null;
}

export interface ValidationLists {
  lists: ValidationList[];
  /** Each member's own scores on those lists. */
  members: RankingScores[];
  newItemsMember: number;
}

/** Small data has few validation users, so it gets further folds, for which fitting is cheap. */
export async function validationLists(
  members: ModelDescription[],
  holdoutAt: (fold: number) => Promise<Holdout>,
  budget: Budget,
  task: Task,
): Promise<ValidationLists> {
  const { test, cold } = await holdoutAt(0);
  if (cold) {
    throw new UserError(
      `A blend learns from users and items that have a history, so it cannot use ${setting('split.validation', cold)}.`,
    );
  }
  const result: ValidationLists = {
    lists: [],
    members: members.map(() => new RankingScores(test.rowCount)),
    newItemsMember: newItemsMemberOf(members),
  };
  const hasEnough = (): boolean =>
    result.lists.length >= budget.lists / 2 ||
    result.lists.filter(({ example }) => example).length >= budget.lists / 6;
  for (let fold = 0; fold < budget.folds && !hasEnough(); fold++) {
    const holdout = await holdoutAt(fold);
    if (isEmpty(holdout)) break;
    await addFold(result, members, holdout, budget.lists, during(task, 'Gathering candidates'));
  }
  return result;
}

async function addFold(
  result: ValidationLists,
  descriptions: ModelDescription[],
  holdout: Holdout,
  mostUsers: number,
  task: Task,
): Promise<void> {
  const members: Recommender[] = [];
  for (const description of descriptions)
    members.push((await fitModel(description, holdout.train, task)).recommender);
  const parts = membersOf(descriptions, members, holdout.train.ratings, task.includeSeen);
  const { users, relevant } = holdout.targets(mostUsers);
  const wanted = { ...parts.usual, length: task.k };
  const width = rowWidth(members.length);

  await withWorkspace(task, async (workspace) => {
    for await (const block of shortlistsOf(parts, users, wanted, workspace)) {
      block.items.forEach((items, row) => {
        const [user, hits] = [users[block.first + row], relevant[block.first + row]];
        const isHit = (item: number): boolean => findColumn(hits, item) >= 0;
        block.opinions[row].forEach(({ proposals }, member) => {
          const found = Array.from(proposals.subarray(0, task.k), isHit);
          result.members[member].addList(user, rankingMetrics(found, hits.length, task.k));
        });
        // As in NDCG, a user counts once, however many hits they have.
        const targets = Float32Array.from(
          items,
          (item) => Number(isHit(item)) / Math.sqrt(hits.length),
        );
        const features = (): Float32Array =>
          block.features.slice(block.offsets[row] * width, block.offsets[row + 1] * width);
        const example = targets.some(Boolean) ? { features: features(), targets } : null;
        result.lists.push({ user, relevantCount: hits.length, example });
      });
      task.job.report?.({ stage: 'Gathering candidates', fraction: block.first / users.length });
    }
  });
}
