import { padded, withWorkspace } from '../../compute/workspace';
import { lazy } from '../../core/lazy';
import { rowOf, type SparseRow } from '../../core/sparse';
import type { ParamsOf } from '../../protocol/algorithms';
import { DEFAULT_DAMPING } from '../baselines/biases';
import { factorScorer, factorsOf, userVectorOf } from '../factors/factorScorer';
import type { Trace, UserVector } from '../factors/factorScorer';
import { UserProblem } from '../factors/userProblem';
import type { Algorithm, Scorer } from '../recommender';
import { itemCountsOf } from '../shape';
import { floatsOf } from '../tensors';
import { Drift } from './drift';
import { withTypicalNewItems } from './newItems';
import { WINDOWS } from './posteriorMean';
import { priorMeans } from './priorMeans';
import { sample } from './sample';

/**
 * A new user is folded in by ridge regression: towards zero with about the penalty that suits plain
 * ALS, or more firmly towards what is expected of someone who rated those items. That penalty grows
 * with their ratings, each of which brings the doubt about an item's factors with it.
 */
const foldInPenalty = (count: number, hasPrior: boolean): number =>
  hasPrior ? 12 + count / 20 : 4;

export const bayesianAls: Algorithm<ParamsOf<'bayesian-als'>> = {
  fit: (data, params, context) =>
    withWorkspace(context, (workspace) => sample(workspace, data, params, context)),

  restore(tensors, data, { rank, useWhoRated, newItems }) {
    const { ratings } = data;
    const [unit] = floatsOf(tensors, 'unit', 1);
    const fitted = factorsOf(tensors, data, { rank: rank * WINDOWS, biases: true });
    const factors =
      newItems === 'typical' ? withTypicalNewItems(fitted, itemCountsOf(ratings)) : fitted;
    const { length } = factors.itemFactors;
    const ratedEffects = useWhoRated ? floatsOf(tensors, 'ratedEffects', length) : null;
    const drift = Drift.of(tensors, ratings);
    const priorMean = lazy(() => priorMeans(factors, ratings, { unit, ratedEffects }));
    const problem = new UserProblem(factors, {
      penalty: (count) => foldInPenalty(count, useWhoRated) * unit,
      biasRegParam: DEFAULT_DAMPING,
      nonnegative: false,
      confidence: null,
    });

    const around = (mean: () => number[], history: SparseRow, user: UserVector): Scorer =>
      factorScorer(factors, user, (item) => problem.traceAverage(history, user, mean(), item));
    return {
      factors,
      forUser(userIndex) {
        const [history, user] = [rowOf(ratings, userIndex), userVectorOf(factors, userIndex)];
        if (history.columns.length === 0)
          return factorScorer(factors, user, (item) =>
            byAttributes(user, factors.itemFactors, item),
          );
        const scorer = around(() => priorMean()(history, user.bias), history, user);
        if (!drift) return scorer;
        const usual = lazy(() => drift.usual(userIndex));
        return { ...scorer, driftAt: (time) => drift.at(userIndex, time) - usual() };
      },
      forHistory(history) {
        const user = problem.foldIn(history);
        if (!ratedEffects || history.columns.length === 0)
          return factorScorer(factors, user, (item) => problem.trace(history, user, item));
        const mean = priorMean()(history, user.bias);
        return around(() => mean, history, problem.foldIn(history, mean));
      },
      // Only features move a row without ratings away from zero.
      knowsUnrated: (side, index) => !!fitted[side === 'user' ? 'userBias' : 'itemBias']?.[index],
    };
  },

  searchRanges: () => ({
    newItems: { values: ['obscure', 'typical'], start: 0, staysAtRandom: true },
  }),

  cost({ users, items, ratings }, { rank, maxIter, useWhoRated, useTime }) {
    const [rows, width] = [users + items, padded(rank + 1)];
    const [whoRated, time] = [Number(useWhoRated), Number(useTime)];
    const aRating = 2 * width * (width + 8) + whoRated * 16 * width + time * 400;
    return {
      operations: maxIter * (ratings * aRating + rows * (width ** 3 / 3 + 1000 * width)),
      bytes:
        (16 + 8 * whoRated + 64 * time) * ratings +
        4 * rows * width * (WINDOWS + 2) * (1 + whoRated),
      growsWith: 'rank',
    };
  },
};

function byAttributes({ factors }: UserVector, itemFactors: Float32Array, item: number): Trace {
  const first = item * factors.length;
  const amount = factors.reduce((sum, factor, i) => sum + factor * itemFactors[first + i], 0);
  const terms = [{ label: 'Usual for users with these attributes', amount }];
  return { terms, amounts: new Float64Array(0) };
}
