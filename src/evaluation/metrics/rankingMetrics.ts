// Spark's RankingMetrics, for one user. Each metric is then a plain mean over users.

export interface RankingMetrics {
  precision: number;
  recall: number;
  map: number;
  ndcg: number;
}

/** `hits` says which entries of the user's list are among their `relevantCount` relevant items. */
export function rankingMetrics(hits: boolean[], relevantCount: number, k: number): RankingMetrics {
  const possible = Math.min(relevantCount, k);
  let [found, precisions, gain, idealGain] = [0, 0, 0, 0];
  for (let position = 1; position <= k; position++) {
    const discount = 1 / Math.log2(position + 1);
    if (position <= possible) idealGain += discount;
    if (!hits[position - 1]) continue;
    precisions += ++found / position;
    gain += discount;
  }
  return {
    precision: found / k,
    recall: found / relevantCount,
    map: precisions / possible,
    ndcg: gain / idealGain,
  };
}

/** The mean of `rankingMetrics` over every order of `itemCount` items, which hold the relevant ones. */
export function metricsByChance(
  itemCount: number,
  relevantCount: number,
  k: number,
): RankingMetrics {
  const [length, possible] = [Math.min(itemCount, k), Math.min(relevantCount, k)];
  // The chance that a place holds a hit, and that another does too, given the first.
  const [one, another] = [relevantCount / itemCount, (relevantCount - 1) / (itemCount - 1) || 0];
  let [precisions, gain, idealGain] = [0, 0, 0];
  for (let position = 1; position <= length; position++) {
    const discount = 1 / Math.log2(position + 1);
    if (position <= possible) idealGain += discount;
    precisions += (one * (1 + (position - 1) * another)) / position;
    gain += one * discount;
  }
  return {
    precision: (one * length) / k,
    recall: length / itemCount,
    map: precisions / possible,
    ndcg: gain / idealGain,
  };
}
