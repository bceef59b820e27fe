import type { Explanation } from '../../src/protocol/inspection';

const MOST_REASONS = 4;
const LEAST_SHARE = 0.05;
/** The same for all of a user's items, so it is no reason for any. */
const BOOKKEEPING = /^Starting point/;

/** The strongest terms in an item's favour, each as a share of all that is in its favour. */
export function mainReasons(terms: Explanation['terms']): { label: string; share: number }[] {
  const inFavour = terms.filter(({ label, amount }) => amount > 0 && !BOOKKEEPING.test(label));
  const total = inFavour.reduce((sum, { amount }) => sum + amount, 0);
  return inFavour
    .map(({ label, amount }) => ({ label, share: amount / total }))
    .sort((first, second) => second.share - first.share)
    .filter(({ share }, place) => place < MOST_REASONS && share >= LEAST_SHARE);
}
