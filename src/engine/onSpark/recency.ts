// The baselines of src/models/recency, as SQL aggregates of a split's training events.
import { DAY, halfLivesFrom, PRESENT } from '../../models/recency/fading';
import { POPULARITY_WEIGHT, REPEAT_SHARE } from '../../models/recency/repeat';
import { TRENDING_SHARE } from '../../models/recency/trending';
import type { BaselineName } from '../../protocol/reports';
import type { Recency, Split } from '../../spark/operations';
import { timesSql } from '../../spark/splitRules';
import type { SparkRun } from './setup';

const SHARES = [0, 1 - REPEAT_SHARE, 1 - TRENDING_SHARE, PRESENT];

/** Null if neither is among the baselines. */
export async function recencyOf(
  { session, plan, counts }: SparkRun,
  split: Split,
  baselines: BaselineName[],
): Promise<Recency | null> {
  const [hasTrending, hasRepeat] = [baselines.includes('trending'), baselines.includes('repeat')];
  if (!hasTrending && !hasRepeat) return null;
  const times = await session.ask('query', { split: split.id, sql: timesSql(SHARES) });
  const timeAt = (share: number): number => times[SHARES.indexOf(share)] ?? 0;
  const { implicitPrefs } = plan.experiment.params;
  // As in the local reader, events that are binarized and never repeated are ones already.
  const value = plan.rules.mayPass && counts.events === counts.ratings ? '1' : 'double(rating)';

  function fadedSum(newerShare: number, strength: string): string {
    const { values, start } = halfLivesFrom(timeAt, newerShare);
    const rate = Math.LN2 / (Number(values[start]) * DAY);
    const age = `greatest(0, ${timeAt(PRESENT)}D - coalesce(time, ${timeAt(0)}D))`;
    const weight = `exp(-${rate}D * ${age}) * ${strength}`;
    return `sum(${implicitPrefs ? `if(${value} > 0, ${weight}, 0)` : weight})`;
  }
  return {
    trending: hasTrending ? fadedSum(TRENDING_SHARE, '1') : null,
    repeat: hasRepeat ? fadedSum(REPEAT_SHARE, implicitPrefs ? `log2(1 + ${value})` : '1') : null,
    popularityWeight: POPULARITY_WEIGHT,
  };
}
