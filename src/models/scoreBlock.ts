// Every item's score for many users at once.
import { rowMapper } from '../compute/mapRows';
import { padded, type Workspace } from '../compute/workspace';
import { yieldIfDue } from '../core/yielding';
import { userVectorOf, type UserVector } from './factors/factorScorer';
import type { Factors, LinearForm, Recommender } from './recommender';

export interface ScoreBlock {
  stride: number;
  /** In the workspace, with a user's row every `stride` numbers. */
  scores: Float32Array;
  /** Writes what `forUser(user).scoreAll` would, for up to as many users as there are rows. */
  fill(users: Uint32Array): Promise<void>;
}

export async function scoreBlockOf(
  recommender: Recommender,
  itemCount: number,
  rows: number,
  workspace: Workspace,
): Promise<ScoreBlock> {
  const { job } = workspace.compute;
  const stride = padded(itemCount);
  const scores = workspace.floats(rows * stride);
  const rowAt = (row: number): Float32Array =>
    scores.subarray(row * stride, row * stride + itemCount);
  const { factors } = recommender;
  const form = factors ? formOfFactors(factors, itemCount) : recommender.linearForm?.();
  await yieldIfDue(job);

  async function fillOneByOne(users: Uint32Array): Promise<void> {
    for (const [row, user] of users.entries()) {
      await yieldIfDue(job);
      recommender.forUser(user).scoreAll(rowAt(row));
    }
  }
  if (!form) return { stride, scores, fill: fillOneByOne };

  const mapRows = rowMapper(workspace, {
    map: form.map,
    columnBiases: form.itemBias ?? null,
    dropsZeros: form.needs === 'votes',
    output: scores,
    stride,
  });
  const fill = (users: Uint32Array): Promise<void> => {
    const profiles = Array.from(users, (user) => form.profileOf(user));
    const biases = Float32Array.from(users, (user, row) => {
      const isEmpty = form.needs === 'profile' && !profiles[row].values.some(Boolean);
      return isEmpty ? -Infinity : (form.userBiasOf?.(user) ?? 0);
    });
    return mapRows(profiles, biases);
  };
  return { stride, scores, fill };
}

/** `vectorOf` gives the users' factors, if they are not the model's own. */
export function formOfFactors(
  factors: Factors,
  itemCount: number,
  vectorOf = (user: number): UserVector => userVectorOf(factors, user),
): LinearForm {
  const { rank, offset, itemFactors, itemBias } = factors;
  const columns = new Uint32Array(rank).map((_, at) => at);
  return {
    profileOf: (user) => ({ columns, values: vectorOf(user).factors }),
    map: [{ rowCount: rank, columnCount: itemCount, values: itemFactors, layout: 'columns' }],
    userBiasOf: (user) => offset + vectorOf(user).bias,
    itemBias,
  };
}
