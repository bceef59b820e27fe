// Top-N lists: items for users, or users for items. Order follows the raw score, and of equal
// scores the lower index comes first.
import { topByDotProduct, type TopLists, type Vectors } from '../compute/topByDotProduct';
import type { Compute } from '../compute/workspace';
import { yieldIfDue } from '../core/yielding';
import { findColumn, type SparseMatrix } from '../core/sparse';
import type { Model } from './model';
import type { Factors, Scorer } from './recommender';

interface ListRequest {
  for: 'users' | 'items';
  /** Whose lists are wanted; UNKNOWN gets the fallback. */
  owners: Int32Array | Uint32Array;
  /** What may appear in the lists, in rising order. */
  candidates: Uint32Array;
  length: number;
  includeSeen: boolean;
}

/** With fewer lists than this, packing the candidates for the kernel takes longer than it saves. */
const KERNEL_FROM = 16;

export async function topLists(
  model: Model,
  request: ListRequest,
  compute: Compute,
): Promise<TopLists> {
  const { owners, candidates } = request;
  const length = Math.max(1, Math.min(request.length, candidates.length));
  const knows = (owner: number): boolean =>
    request.for === 'users' ? model.knowsUser(owner) : model.knowsItem(owner);
  if (model.factors && owners.length >= KERNEL_FROM && owners.every(knows)) {
    return byDotProduct(
      model.factors,
      await seenBy(model, request, compute),
      { ...request, length },
      compute,
    );
  }
  const lists = emptyLists(owners.length, length);
  await (request.for === 'users' ? fillForUsers : fillForItems)(model, request, lists, compute);
  return lists;
}

/** One person's list. `seen` must be in rising order. */
export function topItems(
  scorer: Scorer,
  scores: Float32Array,
  candidates: Uint32Array,
  seen: Uint32Array,
  length: number,
): TopLists {
  const lists = emptyLists(1, Math.max(1, Math.min(length, candidates.length)));
  fillList(lists, 0, scorer, scores, candidates, seen);
  return lists;
}

/** The entries of one list, without its empty places. */
export function listAt(
  { length, indices, scores }: TopLists,
  list: number,
): { index: number; score: number }[] {
  const entries = [];
  for (let at = list * length; at < (list + 1) * length && indices[at] >= 0; at++) {
    entries.push({ index: indices[at], score: scores[at] });
  }
  return entries;
}

function emptyLists(count: number, length: number): TopLists {
  return {
    length,
    indices: new Int32Array(count * length).fill(-1),
    scores: new Float32Array(count * length).fill(-Infinity),
  };
}

/** Offers must come in rising order of index. */
function offer(
  { length, indices, scores }: TopLists,
  list: number,
  index: number,
  score: number,
): void {
  const first = list * length;
  let at = first + length - 1;
  if (!(score > scores[at])) return;
  // Bisection and one block move keep even a list of every item quick.
  for (let low = first; low < at;) {
    const middle = (low + at) >>> 1;
    if (scores[middle] < score) at = middle;
    else low = middle + 1;
  }
  scores.copyWithin(at + 1, at, first + length - 1);
  indices.copyWithin(at + 1, at, first + length - 1);
  scores[at] = score;
  indices[at] = index;
}

function fillList(
  lists: TopLists,
  list: number,
  scorer: Scorer,
  scores: Float32Array,
  candidates: Uint32Array,
  seen: Uint32Array,
): void {
  scorer.scoreAll(scores);
  for (const item of seen) scores[item] = -Infinity;
  const last = (list + 1) * lists.length - 1;
  for (let at = 0; at < candidates.length; at++) {
    const item = candidates[at];
    if (scores[item] > lists.scores[last]) offer(lists, list, item, scores[item]);
  }
}

async function fillForUsers(
  model: Model,
  request: ListRequest,
  lists: TopLists,
  { job }: Compute,
): Promise<void> {
  const scores = new Float32Array(model.itemCounts.length);
  for (const [list, user] of request.owners.entries()) {
    await yieldIfDue(job);
    const seen = request.includeSeen ? new Uint32Array(0) : model.historyOf(user).columns;
    fillList(lists, list, model.forUser(user), scores, request.candidates, seen);
  }
}

async function fillForItems(
  model: Model,
  request: ListRequest,
  lists: TopLists,
  { job }: Compute,
): Promise<void> {
  const { owners, candidates, includeSeen } = request;
  const scores = new Float32Array(model.itemCounts.length);
  // For many items, scoring them all at once is the quicker way.
  const scoresAll = owners.length >= KERNEL_FROM && owners.every((item) => model.knowsItem(item));
  for (const [visited, user] of candidates.entries()) {
    if (!model.factors || visited % 1024 === 0) await yieldIfDue(job);
    if (visited % 1024 === 1023)
      job.report?.({ stage: 'Scoring users', fraction: visited / candidates.length });
    const scorer = model.forUser(user);
    const seen = model.historyOf(user).columns;
    if (scoresAll) scorer.scoreAll(scores);
    owners.forEach((item, list) => {
      if (!includeSeen && findColumn(seen, item) >= 0) return;
      if (scoresAll) offer(lists, list, user, scores[item]);
      else if (!model.knowsItem(item) || (scorer.hasGrounds?.(item) ?? true))
        offer(lists, list, user, Math.fround(scorer.score(item)));
    });
  }
}

/** For each owner, what they already have. */
async function seenBy(
  model: Model,
  request: ListRequest,
  { job }: Compute,
): Promise<SparseMatrix | null> {
  if (request.includeSeen) return null;
  return request.for === 'users' ? model.data.ratings : model.ratingsByItem(job);
}

/** The candidates' bias becomes one more dimension; the owner's is the same for a whole list. */
async function byDotProduct(
  model: Factors,
  excluded: SparseMatrix | null,
  request: ListRequest,
  compute: Compute,
): Promise<TopLists> {
  const { owners, length } = request;
  const users = { factors: model.userFactors, bias: model.userBias };
  const items = { factors: model.itemFactors, bias: model.itemBias };
  const [own, other] = request.for === 'users' ? [users, items] : [items, users];
  const rank = other.bias || model.rank === 0 ? model.rank + 1 : model.rank;
  const vectors = (
    indices: Uint32Array,
    factors: Float32Array,
    extra: (index: number) => number,
  ): Vectors => ({
    indices,
    write(index, target) {
      for (let i = 0, at = index * model.rank; i < model.rank; i++) target[i] = factors[at + i];
      if (rank > model.rank) target[model.rank] = extra(index);
    },
  });

  const lists = await topByDotProduct(compute, {
    rank,
    length,
    queries: vectors(Uint32Array.from(owners), own.factors, () => 1),
    candidates: vectors(request.candidates, other.factors, (index) => other.bias?.[index] ?? 0),
    excluded,
  });
  owners.forEach((owner, list) => {
    const shared = model.offset + (own.bias?.[owner] ?? 0);
    for (let at = list * length; at < (list + 1) * length; at++) lists.scores[at] += shared;
  });
  return lists;
}
