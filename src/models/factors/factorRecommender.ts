import { rowOf, type SparseMatrix, type SparseRow } from '../../core/sparse';
import type { Factors, Recommender, Taste } from '../recommender';
import { factorTaste, userVectorOf, type UserVector } from './factorTaste';
import { UserProblem, type UserObjective } from './userProblem';

/** Serves a factorisation that was fitted to `ratings` under `objective`. */
export function factorRecommender(
  factors: Factors,
  ratings: SparseMatrix,
  objective: UserObjective,
): Recommender {
  const problem = new UserProblem(factors, objective);
  const taste = (user: UserVector, history: () => SparseRow): Taste =>
    factorTaste(factors, user, (itemIndex) => problem.trace(history(), user, itemIndex));
  return {
    factors,
    forUser: (userIndex) =>
      taste(userVectorOf(factors, userIndex), () => rowOf(ratings, userIndex)),
    forHistory: (history) => taste(problem.foldIn(history), () => history),
  };
}
