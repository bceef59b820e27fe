import { asWritten } from '../../core/sparse';
import { countOf } from '../../protocol/format';
import type { Explanation, ListOptions, Person } from '../../protocol/inspection';
import type { Job } from '../../protocol/job';
import type { OpenModel } from '../openModel';
import { personOf, scored } from './person';

const CONTRIBUTIONS_SHOWN = 5;
/** Smaller terms are float32 rounding. */
const NEGLIGIBLE = 1e-6;

export async function explain(
  open: OpenModel,
  request: { person: Person; itemId: string } & Pick<ListOptions, 'order'>,
  job: Job,
): Promise<Explanation> {
  const { model, user } = await personOf(open, request.person, job);
  const history = model.historyOf(user);
  const scorer = model.listedBy(request.order).forUser(user);
  const itemIndex = open.existing('item', request.itemId);
  const { terms, amounts, additive } = scorer.explain(itemIndex);
  const byEffect = [...amounts.keys()]
    .filter((at) => amounts[at] !== 0)
    .sort((a, b) => Math.abs(amounts[b]) - Math.abs(amounts[a]));
  const others = byEffect.slice(CONTRIBUTIONS_SHOWN);
  const rest = {
    label: countOf(others.length, open.isImplicit ? 'other item' : 'other rating'),
    amount: others.reduce((sum, at) => sum + amounts[at], 0),
  };
  const worded = terms.map(({ label, amount, because }) => {
    if (because === undefined) return { label, amount };
    const { title, item } = open.item(history.columns[because]);
    return { label: label.replace('…', () => ` ${title ?? `item ${item}`}`), amount };
  });
  return {
    ...scored(model, request, scorer.score(itemIndex), () => model.forUser(user).score(itemIndex)),
    additive,
    terms: [...worded, rest].filter(({ amount }) => Math.abs(amount) > NEGLIGIBLE),
    contributions: byEffect.slice(0, CONTRIBUTIONS_SHOWN).map((at) => ({
      ...open.item(history.columns[at]),
      rating: asWritten(history.values[at]),
      amount: amounts[at],
    })),
  };
}
