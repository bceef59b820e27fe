import { lazy } from '../../core/lazy';
import { momentsOf } from '../../core/moments';
import type { Tensors } from '../../core/storedModel';
import { ALGORITHMS } from '../../protocol/algorithms';
import { als } from '../als/als';
import type { Algorithm, Breakdown, Settings, Taste } from '../recommender';
import { itemCountsOf } from '../shape';
import { type Scaling } from '../values';
import { content } from './content';

const PREFIX = 'content.';
const CONTENT_WEIGHTS = [0, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 1];

/** regParam is ALS's, so the content model keeps its own default. */
function contentSettings(settings: Settings): Settings {
  return {
    ...settings,
    ...ALGORITHMS.content[settings.implicitPrefs ? 'implicit' : 'explicit'],
  } as Settings;
}

export const hybrid: Algorithm = {
  async fit(data, settings, context) {
    const contentTensors = await content.fit(data, contentSettings(settings), context);
    const renamed = Object.entries(contentTensors).map(
      ([name, tensor]) => [PREFIX + name, tensor] as const,
    );
    const alsTensors = await als.fit(data, settings, { ...context, onIteration: undefined });
    return { ...alsTensors, ...Object.fromEntries(renamed) };
  },

  restore(tensors, data, settings) {
    const own = Object.entries(tensors).filter(([name]) => name.startsWith(PREFIX));
    const contentTensors: Tensors = Object.fromEntries(
      own.map(([name, tensor]) => [name.slice(PREFIX.length), tensor]),
    );
    const byRatings = als.restore(tensors, data, settings);
    const byContent = content.restore(contentTensors, data, contentSettings(settings));
    const counts = itemCountsOf(data.ratings);
    return {
      forUser: (userIndex) =>
        blend(byRatings.forUser(userIndex), byContent.forUser(userIndex), counts, settings),
      forHistory: (history) =>
        blend(byRatings.forHistory(history), byContent.forHistory(history), counts, settings),
      knowsUnrated: (side, index) => byContent.knowsUnrated?.(side, index) ?? false,
    };
  },

  cost(shape, settings) {
    const [first, second] = [als.cost(shape, settings), content.cost(shape, settings)];
    return { operations: first.operations + second.operations, bytes: first.bytes + second.bytes };
  },

  ladders: (data, params) => [
    ...als.ladders(data, params).map((ladder) => ({ ...ladder, judgedBy: 'als' as const })),
    // With implicit feedback each try ranks every item, so starting at zero keeps the tries few.
    { name: 'contentWeight', values: CONTENT_WEIGHTS, start: params.implicitPrefs ? 0 : 2 },
  ],
};

function blend(byRatings: Taste, byContent: Taste, counts: Uint32Array, settings: Settings): Taste {
  const weightOf = (item: number): number => (counts[item] > 0 ? settings.contentWeight : 1);
  const both = lazy(() =>
    [byRatings, byContent].map((taste) => {
      const scores = new Float32Array(counts.length);
      taste.scoreAll(scores);
      return scores;
    }),
  );
  // Two ratings share a scale; two implicit scores are brought to the same mean and spread first.
  const scaling = lazy((): Scaling => {
    if (!settings.implicitPrefs) return { offset: 0, unit: 1 };
    const [target, source] = both().map(momentsOf);
    const unit = source.stddev > 0 ? target.stddev / source.stddev : 0;
    return { offset: target.mean - unit * source.mean, unit };
  });
  function mix(item: number, alsScore: number, contentScore: number): number {
    const { offset, unit } = scaling();
    return (1 - weightOf(item)) * alsScore + weightOf(item) * (offset + unit * contentScore);
  }

  return {
    score: (item) => mix(item, byRatings.score(item), byContent.score(item)),
    scoreAll(scores) {
      const [alsScores, contentScores] = both();
      for (let item = 0; item < scores.length; item++)
        scores[item] = mix(item, alsScores[item], contentScores[item]);
    },
    explain(item) {
      const [first, second] = [byRatings.explain(item), byContent.explain(item)];
      const [firstShare, secondShare] = [1 - weightOf(item), weightOf(item) * scaling().unit];
      const termOf = ({ terms }: Breakdown, label: string): number =>
        terms.find((term) => term.label === label)?.amount ?? 0;
      return {
        terms: first.terms.map(({ label, amount }) => ({
          label,
          amount: firstShare * amount + secondShare * termOf(second, label),
        })),
        amounts: first.amounts.map(
          (amount, at) => firstShare * amount + secondShare * second.amounts[at],
        ),
        additive: second.additive,
      };
    },
  };
}
