import type { SparseRow } from '../../core/sparse';
import type { Model } from '../../models/model';
import type { Scorer } from '../../models/recommender';
import { UserError } from '../../protocol/errors';
import type { Finding } from '../../protocol/findings';
import { countOf } from '../../protocol/format';
import type { ListOptions, Person, Scored } from '../../protocol/inspection';
import { literal } from '../../protocol/mentions';
import type { OpenModel } from '../openModel';

export function personOf(
  open: OpenModel,
  person: Person,
): { scorerIn: (model: Model) => Scorer; history: SparseRow; findings: Finding[] } {
  const { model } = open;
  if ('userId' in person) {
    const userIndex = open.userIndex(person.userId);
    const findings = unknownIds(open, 'user', model.knowsUser(userIndex) ? [] : [person.userId]);
    return {
      scorerIn: (head) => head.forUser(userIndex),
      history: model.historyOf(userIndex),
      findings,
    };
  }
  const ratings = new Map(
    person.ratings.map(({ itemId, rating }) => [open.existing('item', itemId), rating]),
  );
  if (![...ratings.values()].every(Number.isFinite))
    throw new UserError('A rating must be a number.');
  const columns = Uint32Array.from(ratings.keys()).sort();
  // The last in the list is the latest.
  const places = new Map([...ratings.keys()].map((item, place) => [item, place]));
  const history = {
    columns,
    values: Float32Array.from(columns, (item) => ratings.get(item) ?? 0),
    order: columns.map((item) => places.get(item) ?? 0),
  };
  return { scorerIn: (head) => head.forHistory(history), history, findings: [] };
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
