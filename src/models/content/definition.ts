import {
  always,
  RATING_OUTPUT,
  REG_PARAM,
  type AlgorithmDefinition,
} from '../../protocol/parameters';

export const CONTENT = {
  label: 'Content',
  help: "Uses the catalogue's genres and words, so it can recommend items that nobody has rated.",
  signal: 'the catalogue',
  reason: 'Similar to…',
  needs: 'catalogue',
  parameters: {
    contentMethod: {
      kind: 'choice',
      choices: ['regression', 'similarity'],
      label: 'Method',
      leading: true,
      help: 'Fit a regression for each user (ridge for ratings, logistic otherwise), or match items to those the user liked.',
      ...always('regression'),
    },
    regParam: { ...REG_PARAM, explicit: 5, implicit: 1 },
    ...RATING_OUTPUT,
  },
  quickGrid: () => ({ regParam: [1, 2, 5, 10, 20] }),
} as const satisfies AlgorithmDefinition;
