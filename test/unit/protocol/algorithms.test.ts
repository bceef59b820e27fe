import { expect, it, onTestFinished } from 'vitest';
import { ALGORITHMS, PARAMETERS, upgraded, withDefaults } from '../../../src/protocol/algorithms';
import { parseExperiment } from '../../../src/protocol/experiment';

it.each(Object.entries(ALGORITHMS))(
  'gives %s parameters that one flag can serve',
  (algorithm, own) => {
    const typeOf = ({ kind, min, max, choices }) => ({ kind, min, max, choices });
    for (const [name, parameter] of Object.entries(own.parameters))
      expect(typeOf(parameter), name).toEqual(typeOf(PARAMETERS[name]));
    for (const implicit of [false, true]) {
      const model = withDefaults({ algorithm }, implicit);
      const tuning = { grid: own.quickGrid?.({ implicit }) };
      expect(parseExperiment({ data: { file: 'x' }, ...model, tuning })).toMatchObject(model);
    }
  },
);

it('gives a stored model what a newer parameter meant then, and not its default', () => {
  const { parameters } = ALGORITHMS.bias;
  const stored = withDefaults({ algorithm: 'bias' }, false);
  parameters.rank = { ...PARAMETERS.rank, explicit: 7, formerly: 1 };
  onTestFinished(() => void delete parameters.rank);
  expect(upgraded(stored).params).toEqual({ ...stored.params, rank: 1 });
  expect(withDefaults({ algorithm: 'bias' }, false).params.rank).toBe(7);
});
