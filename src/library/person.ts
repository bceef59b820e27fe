import * as z from 'zod/mini';
import type { BatchRequest, Person as AnyPerson } from '../protocol/inspection';
import { checked, id } from './arguments';

type Person = Exclude<AnyPerson, { ratings: unknown }>;

const event = z.pipe(
  z.transform((entry): unknown => (typeof entry === 'object' ? entry : { item: entry })),
  z.strictObject({
    item: id,
    rating: z.optional(z.number()),
    time: z.optional(z.union([z.date(), z.number(), z.string()], 'Give a Date, a number or text')),
    type: z.optional(z.string()),
  }),
);

const SCHEMAS = {
  history: z.strictObject({ history: z.array(event) }),
  basket: z.strictObject({ basket: z.array(id) }),
};

/** The caller's person, as the engine names one. */
export function personOf(person: unknown): Person {
  if (typeof person !== 'object' || person === null) return { userId: checked('user', id, person) };
  if ('basket' in person) return checked('person', SCHEMAS.basket, person);
  return {
    history: checked('person', SCHEMAS.history, person).history.map(
      ({ item, rating, time, type }) => ({
        itemId: item,
        value: rating,
        time: time instanceof Date ? time.toISOString() : time,
        type,
      }),
    ),
  };
}

/** One list is asked for as the terminal asks for many, so the two cannot differ. */
export function batchOfOne(person: Person): Omit<BatchRequest, 'count'> & { offset: 0; limit: 1 } {
  const page = { for: 'users', offset: 0, limit: 1 } as const;
  if ('userId' in person) return { ...page, ids: [person.userId] };
  return 'basket' in person ? { ...page, ...person } : { ...page, events: person.history };
}
