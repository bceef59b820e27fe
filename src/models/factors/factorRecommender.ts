import { rowOf, type SparseMatrix, type SparseRow } from '../../core/sparse';
import type { Factors, Recommender, Scorer } from '../recommender';
import { formOfFactors } from '../scoreBlock';
import { factorScorer, userVectorOf, type UserVector } from './factorScorer';
import { UserProblem, type UserObjective } from './userProblem';

/** Serves a factorisation that was fitted to `ratings` under `objective`. */
export function factorRecommender(
  factors: Factors,
  ratings: SparseMatrix,
  objective: UserObjective,
): Recommender {
  const problem = new UserProblem(factors, objective);
  const scorer = (user: UserVector, history: () => SparseRow): Scorer =>
    factorScorer(factors, user, (itemIndex) => problem.trace(history(), user, itemIndex));
  return {
    factors,
    forUser: (userIndex) =>
      scorer(userVectorOf(factors, userIndex), () => rowOf(ratings, userIndex)),
    forHistory: (history) => scorer(problem.foldIn(history), () => history),
    blocksOf: (histories) => ({
      linearForm() {
        const vectors: UserVector[] = [];
        const vectorOf = (row: number): UserVector =>
          (vectors[row] ??= problem.foldIn(rowOf(histories.ratings, row)));
        return formOfFactors(factors, ratings.columnCount, vectorOf);
      },
    }),
  };
}
