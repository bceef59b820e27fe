import { eventsOfHistory } from '../../data/serving/freshEvents';
import { historiesOf, onlyHistory } from '../../models/histories';
import { HistoryModel } from '../../models/historyModel';
import type { Model } from '../../models/model';
import type { History } from '../../models/recommender';
import { UserError } from '../../protocol/errors';
import type { Finding } from '../../protocol/findings';
import { countOf } from '../../protocol/format';
import type { ListOptions, Person, Scored } from '../../protocol/inspection';
import type { Job } from '../../protocol/job';
import { literal } from '../../protocol/mentions';
import type { OpenModel } from '../openModel';
import { knownItems, servedAs, weighingIn, type Served } from '../serving/fresh';

export async function personOf(
  open: OpenModel,
  person: Person,
  job: Job,
): Promise<Served & { findings: Finding[] }> {
  const { model } = open;
  if ('userId' in person) return { ...servedAs(open, person.userId), findings: [] };
  if ('ratings' in person) {
    const histories = onlyHistory(asGiven(open, person.ratings), open.table.itemIds.length);
    return { model: new HistoryModel(model, histories), user: 0, findings: [] };
  }
  const isBasket = 'basket' in person;
  const events = isBasket ? person.basket.map((itemId) => ({ itemId })) : person.history;
  const fresh = await eventsOfHistory(events, knownItems(open), weighingIn(open), job);
  // What is in a basket came all at once.
  if (isBasket) fresh.events.times?.fill(0);
  return { model: new HistoryModel(model, historiesOf(fresh)), user: 0, findings: fresh.findings };
}

/** The last in the list is the latest. */
function asGiven(open: OpenModel, given: { itemId: string; rating: number }[]): History {
  const ratings = new Map(
    given.map(({ itemId, rating }) => [open.existing('item', itemId), rating]),
  );
  if (![...ratings.values()].every(Number.isFinite))
    throw new UserError('A rating must be a number.');
  const columns = Uint32Array.from(ratings.keys()).sort();
  const steps = new Map([...ratings.keys()].reverse().map((item, back) => [item, back]));
  return {
    columns,
    values: Float32Array.from(columns, (item) => ratings.get(item) ?? 0),
    stepsBack: columns.map((item) => steps.get(item) ?? 0),
  };
}

/** Says that this person's list comes from the fallback, if it does. */
export function unknownPerson(open: OpenModel, person: Person, { model, user }: Served): Finding[] {
  if ('ratings' in person || model.listedBy('picks').knowsUser(user)) return [];
  if ('userId' in person) return unknownIds(open, 'user', [person.userId]);
  const what = 'basket' in person ? 'basket' : 'history';
  return fallingBack(open, 'user', `The model has nothing to go by in this ${what}`);
}

/** An entry of a list in this order. A model with picks gives the predicted rating too. */
export function scored(
  model: Model,
  { order }: Pick<ListOptions, 'order'>,
  rawScore: number,
  rating: () => number,
): Scored {
  const score = model.listedBy(order).onScale(rawScore);
  return { score, rawScore, ...(model.picks && { prediction: model.onScale(rating()) }) };
}

/** What an unknown user or item is judged by. */
export function fallbackBasis({ model }: OpenModel, side: 'user' | 'item'): string {
  if (!model.predictsRatings) return 'popularity';
  if (model.description.algorithm === 'mean') return 'the mean rating';
  return `the mean rating and the ${side === 'user' ? "item's" : "user's"} bias`;
}

/** Says that lists for these ids come from the fallback, or refuses if the model has none. */
export function unknownIds(open: OpenModel, side: 'user' | 'item', ids: string[]): Finding[] {
  if (ids.length === 0) return [];
  const others = ids.length > 1 ? ` (and ${countOf(ids.length - 1, 'other')})` : '';
  const subject = `The model has no ratings for ${side} "${literal(ids[0])}"${others}`;
  return fallingBack(open, side, subject);
}

function fallingBack(open: OpenModel, side: 'user' | 'item', subject: string): Finding[] {
  if (side === 'item' && !open.model.predictsRatings) {
    throw new UserError(`${subject}, so it cannot tell who would want it.`);
  }
  if (!open.model.fallsBack) {
    throw new UserError(
      `${subject}, and its coldStartStrategy is ${open.model.description.params.coldStartStrategy}.`,
    );
  }
  return [
    {
      code: `unknown-${side}`,
      severity: 'warning',
      message: `${subject}, so it falls back to ${fallbackBasis(open, side)}.`,
    },
  ];
}
