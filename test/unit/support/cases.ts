import { expect } from 'vitest';

const pattern = (text) => new RegExp(text, 'i');

/** Holds the outcome of `stats`, a report or `{ refusal: message }`, to an entry of a cases.json. */
export function expectCase(expected, outcome) {
  const { stats = {}, reading = {}, hasItems = [], titled, finding, orFinding } = expected;
  if (expected.refusal || outcome.refusal) {
    const wanted = expected.refusal ?? expected.orRefusal;
    expect(wanted, outcome.refusal).toBeDefined();
    return expect(outcome.refusal ?? 'It was read.').toMatch(pattern(wanted));
  }
  const messages = outcome.findings.map(({ message }) => message);
  if (orFinding && messages.some((message) => pattern(orFinding).test(message))) return;
  for (const [key, value] of Object.entries(stats)) expect(outcome[key], key).toBeCloseTo(value, 5);
  expect(outcome.reading).toMatchObject(reading);
  expect(outcome.mostRated.map(({ item }) => item)).toEqual(expect.arrayContaining(hasItems));
  if (titled) expect(outcome.mostRated.filter(({ title }) => !title)).toEqual([]);
  if (finding) expect(messages).toContainEqual(expect.stringMatching(pattern(finding)));
}
