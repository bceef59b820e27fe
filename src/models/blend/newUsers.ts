// A ranker has learned nothing of users without a history, so one member answers for them alone.
import { withWorkspace } from '../../compute/workspace';
import { rowLength, type SparseMatrix } from '../../core/sparse';
import type { Recommender } from '../recommender';
import { scoreBlockOf } from '../scoreBlock';

const USERS_AT_ONCE = 64;

export function withNewUsers(
  blend: Recommender,
  member: Recommender | undefined,
  ratings: SparseMatrix,
): Recommender {
  if (!member) return blend;
  const isNew = (user: number): boolean => rowLength(ratings, user) === 0;
  return {
    ...blend,
    forUser: (user) => (isNew(user) ? member : blend).forUser(user),
    knowsUnrated: (side, index) => !!(side === 'user' ? member : blend).knowsUnrated?.(side, index),

    async shortlists(users, wanted, compute, visit) {
      const places = Uint32Array.from(users.keys());
      const known = places.filter((at) => !isNew(users[at]));
      const newcomers = places.filter((at) => isNew(users[at]));
      const usersAt = (part: Uint32Array): Uint32Array => part.map((at) => users[at]);
      if (known.length > 0)
        await blend.shortlists?.(usersAt(known), wanted, compute, (at, ...list) =>
          visit(known[at], ...list),
        );
      if (newcomers.length === 0) return;

      const { candidates } = wanted;
      await withWorkspace(compute, async (workspace) => {
        const block = await scoreBlockOf(member, ratings.columnCount, USERS_AT_ONCE, workspace);
        const scores = new Float32Array(candidates.length);
        for (let first = 0; first < newcomers.length; first += USERS_AT_ONCE) {
          const part = newcomers.subarray(first, first + USERS_AT_ONCE);
          await block.fill(usersAt(part));
          part.forEach((place, row) => {
            for (let at = 0; at < scores.length; at++)
              scores[at] = block.scores[row * block.stride + candidates[at]];
            visit(place, candidates, scores);
          });
        }
      });
    },
  };
}
