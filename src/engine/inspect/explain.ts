import { asWritten } from '../../core/sparse';
import { countOf } from '../../protocol/format';
import type { Explanation, Person } from '../../protocol/inspection';
import type { OpenModel } from '../openModel';
import { scorerOf } from './person';

const CONTRIBUTIONS_SHOWN = 5;
/** Smaller terms are float32 rounding. */
const NEGLIGIBLE = 1e-6;

export function explain(open: OpenModel, person: Person, itemId: string): Explanation {
  const { scorer, history } = scorerOf(open, person);
  const itemIndex = open.existing('item', itemId);
  const { terms, amounts, additive } = scorer.explain(itemIndex);
  const byEffect = [...amounts.keys()]
    .filter((at) => amounts[at] !== 0)
    .sort((a, b) => Math.abs(amounts[b]) - Math.abs(amounts[a]));
  const others = byEffect.slice(CONTRIBUTIONS_SHOWN);
  const rest = {
    label: countOf(others.length, open.isImplicit ? 'other item' : 'other rating'),
    amount: others.reduce((sum, at) => sum + amounts[at], 0),
  };
  const rawScore = scorer.score(itemIndex);
  return {
    score: open.model.onScale(rawScore),
    rawScore,
    additive,
    terms: [...terms, rest].filter(({ amount }) => Math.abs(amount) > NEGLIGIBLE),
    contributions: byEffect.slice(0, CONTRIBUTIONS_SHOWN).map((at) => ({
      ...open.item(history.columns[at]),
      rating: asWritten(history.values[at]),
      amount: amounts[at],
    })),
  };
}
