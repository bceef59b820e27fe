import {
  always,
  RATING_OUTPUT,
  REG_PARAM,
  type AlgorithmDefinition,
} from '../../protocol/parameters';

export const ALL_COLUMNS = {
  kind: 'boolean',
  label: 'All columns',
  help: 'Learn from every feature column of the catalogue, and not only from titles and categories.',
  ...always(true),
  formerly: false,
} as const;

export const CONTENT = {
  label: 'Content',
  help: "Uses the catalogue's columns, such as genres and words, so it can recommend items that nobody has rated.",
  signal: 'the catalogue',
  reason: 'Similar to…',
  needs: 'catalogue',
  serves: 'new-items',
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
    allColumns: ALL_COLUMNS,
    newOnly: {
      kind: 'boolean',
      label: 'New items only',
      help: 'Implicit feedback only: recommend only the items that nobody has chosen yet.',
      implicit: false,
      afterFit: true,
      formerly: false,
    },
    ...RATING_OUTPUT,
  },
  quickGrid: () => ({ regParam: [1, 2, 5, 10, 20] }),
} as const satisfies AlgorithmDefinition;
