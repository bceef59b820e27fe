// The parameters of the models that score an item by what the user's own items add to it.
import { always } from '../../protocol/parameters';

const EXPONENT = { kind: 'number', min: -2, max: 2, ...always('auto') } as const;

export const LIKED_ONLY = {
  kind: 'boolean',
  label: 'Liked items only',
  help: 'Ratings only: learn from the ratings from the mean up, and not from every rating.',
  explicit: 'auto',
} as const;

export const MEMORY = {
  kind: 'number',
  min: 0,
  max: 1e6,
  label: 'Memory',
  help: "With timestamps, a user's item counts e^(−steps back / memory). At 0.1 only the latest counts, and 0 turns the fading off.",
  ...always('auto'),
  afterFit: true,
} as const;

export const POPULARITY_DAMPING = {
  ...EXPONENT,
  label: 'Popularity damping',
  help: "An item's score is divided by its number of users to this power. Raise it to recommend rarer items.",
  afterFit: true,
} as const;

export const HISTORY_DAMPING = {
  ...EXPONENT,
  label: 'History damping',
  help: "Each of a user's own items is divided by its number of users to this power, since a rare item says more about taste.",
  afterFit: true,
} as const;

export const ACTIVITY_DAMPING = {
  ...EXPONENT,
  label: 'Activity damping',
  help: 'What the model learns from a user is divided by their number of items to this power.',
  ...always(0.5),
} as const;
