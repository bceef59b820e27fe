// Scores an item by its features alone, so it need not have been rated. For ratings the score is
//   mean + userBias + itemBias + profile · features,
// where an item's bias is what its features predict, plus what its own ratings add.
import { yieldIfDue } from '../../core/yielding';
import {
  columnLengths,
  rowOf,
  transpose,
  type SparseMatrix,
  type SparseRow,
} from '../../core/sparse';
import type { ParamsOf } from '../../protocol/algorithms';
import { UserError } from '../../protocol/errors';
import { setting } from '../../protocol/mentions';
import { biasFor, DEFAULT_DAMPING, fitBiases, type Biases } from '../baselines/biases';
import { biasTerms } from '../factors/factorScorer';
import { UNKNOWN, type Algorithm, type LinearForm, type Scorer } from '../recommender';
import { itemCountsOf } from '../shape';
import { floatsOf, matrixOf, matrixTensors } from '../tensors';
import { itemFeatures } from './itemFeatures';
import { profileOf, type Profile } from './profile';
import { combine, fitRidge, project } from './regression';

const ITEM_EFFECT_PENALTY = 10;

export const content: Algorithm<ParamsOf<'content'>> = {
  async fit({ ratings, catalogue }, { implicitPrefs }, { job }) {
    const features = catalogue && itemFeatures(catalogue);
    if (!features || features.columnCount === 0) {
      throw new UserError(
        `Content models need an item catalogue whose items share categories or title words. Name one with ${setting('data.items')}.`,
      );
    }
    await yieldIfDue(job);
    const { mean, itemBias } = implicitPrefs
      ? { mean: 0, itemBias: new Float32Array(ratings.columnCount) }
      : biasesFromFeatures(ratings, features);
    return {
      ...matrixTensors('feature', features),
      featureFrequency: columnLengths(features),
      offset: Float32Array.of(mean),
      itemBias,
    };
  },

  restore(tensors, { ratings }, params) {
    const featureCount = tensors.featureFrequency?.length ?? 0;
    const features = matrixOf(tensors, 'feature', ratings.columnCount, featureCount);
    const itemSide = {
      mean: floatsOf(tensors, 'offset', 1)[0],
      itemBias: floatsOf(tensors, 'itemBias', ratings.columnCount),
    };

    function forHistory(history: SparseRow): Scorer {
      const userBias = params.implicitPrefs ? 0 : biasFor(history, itemSide);
      const baseline = (item: number): number =>
        itemSide.mean + userBias + (item === UNKNOWN ? 0 : itemSide.itemBias[item]);
      const profile = profileOf(history, { features, ratings, baseline }, params);
      const score = (item: number): number =>
        profile.link(
          baseline(item),
          item === UNKNOWN ? 0 : project(features, item, profile.weights),
        );
      return {
        score,
        scoreAll(scores) {
          for (let item = 0; item < scores.length; item++) scores[item] = score(item);
        },
        explain: (item) => ({
          terms: biasTerms(itemSide.mean, userBias, itemSide.itemBias[item]),
          ...contributions(features, profile, history, item),
        }),
      };
    }
    function linearForm(): LinearForm | undefined {
      if (!params.implicitPrefs || params.contentMethod !== 'similarity') return undefined;
      return {
        profileOf(userIndex) {
          const { columns, values } = rowOf(ratings, userIndex);
          const divisor = columns.length + params.regParam;
          return { columns, values: values.map((value) => Math.sign(value) / divisor) };
        },
        map: [features, transpose(features)],
      };
    }
    return {
      forHistory,
      linearForm,
      forUser: (userIndex) => forHistory(rowOf(ratings, userIndex)),
      knowsUnrated: (side, index) =>
        side === 'item' && features.offsets[index] < features.offsets[index + 1],
    };
  },

  cost: ({ ratings, items }) => ({
    operations: 5000 * ratings + 100_000 * items,
    bytes: 1000 * items,
  }),
};

function biasesFromFeatures(
  ratings: SparseMatrix,
  features: SparseMatrix,
): Pick<Biases, 'mean' | 'itemBias'> {
  const { mean, itemBias } = fitBiases(ratings);
  const counts = itemCountsOf(ratings);
  const items = counts.map((_, item) => item).filter((item) => counts[item] > 0);
  const undamped = (item: number): number =>
    (itemBias[item] * (counts[item] + DEFAULT_DAMPING)) / counts[item];
  const confidences = Float64Array.from(items, (item) => counts[item] ** 0.5);
  const { weights } = fitRidge(
    features,
    { items, targets: Float64Array.from(items, undamped) },
    ITEM_EFFECT_PENALTY,
    confidences,
  );
  // Damping now pulls each item towards what its features predict, and not towards zero.
  const damped = (bias: number, item: number): number =>
    bias + (project(features, item, weights) * DEFAULT_DAMPING) / (counts[item] + DEFAULT_DAMPING);
  return { mean, itemBias: itemBias.map(damped) };
}

function contributions(
  features: SparseMatrix,
  { pulls, additive }: Profile,
  history: SparseRow,
  itemIndex: number,
): { amounts: Float64Array; additive: boolean } {
  const target = combine(features, Uint32Array.of(itemIndex), Float64Array.of(1));
  const amounts = Float64Array.from(
    history.columns,
    (rated, at) => pulls[at] * project(features, rated, target),
  );
  return { amounts, additive };
}
