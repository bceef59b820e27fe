import { Matrix } from 'ml-matrix';
import { gramOf, type FactorSide } from '../../compute/factorSide';
import { sideInputs } from '../../compute/halfStep';
import { padded, type Workspace } from '../../compute/workspace';
import type { Random } from '../../core/random';
import { rowLength } from '../../core/sparse';
import { drawPrior, type RowSums } from './prior';
import { FEATURE_COUNT, rowFeatures } from './rowFeatures';

/** Ratings that can be fitted exactly would otherwise drive the precision to infinity. */
const LARGEST_WEIGHT = 1000;

/** The users or the items in the Gibbs chain. */
export class ChainSide {
  /** A rating's noise precision is its user's weight times its item's. */
  readonly weights: Float32Array;
  /** Each row's weighted squared error under its latest draw. */
  private readonly errors: Float32Array;
  meanWeight = 1;
  private readonly features: Float32Array;
  private readonly precision: Float32Array;
  private readonly priorTargets: Float32Array;
  private readonly size: number;
  private readonly width: number;

  constructor(
    private readonly workspace: Workspace,
    readonly side: FactorSide,
    other: FactorSide,
    /** Only one side does, since only the product of the two sides' weights matters. */
    private readonly learnsNoiseLevel: boolean,
    private readonly shape: number,
  ) {
    const { rowCount } = side.entries;
    this.size = side.rank + 1;
    this.width = padded(this.size);
    this.weights = workspace.floats(rowCount).fill(1);
    this.errors = workspace.floats(rowCount);
    this.features = workspace.copyOf(rowFeatures(side.entries, other.entries));
    this.precision = workspace.floats(this.width ** 2);
    this.priorTargets = workspace.floats(FEATURE_COUNT * this.width);
  }

  /** Draws this side's prior, every row, and how noisy each row's ratings are. */
  async draw(other: ChainSide, normals: Float32Array, random: Random): Promise<void> {
    const { width } = this;
    const { precision, targets } = drawPrior(await this.sums(), random);
    precision.apply((i, j) => (this.precision[i * width + j] = precision.get(i, j)));
    targets.apply((i, j) => (this.priorTargets[i * width + j] = targets.get(i, j)));
    const inputs = {
      ...sideInputs(this.side, other.side),
      implicit: false,
      baseMatrix: this.precision,
      priorTargets: this.priorTargets,
      featureCount: FEATURE_COUNT,
      rowFeatures: this.features,
      rowWeights: this.weights,
      columnWeights: other.weights,
      normals,
      seed: random.bits(),
      output: this.errors,
    };
    await this.workspace.run('sampleRows', this.weights.length, inputs, (width + 72) * width + 128);
    this.drawWeights(random);
  }

  /** weight ~ Gamma(shape, rate) a priori, with the rate that fits the current weights. */
  private drawWeights(random: Random): void {
    const { weights, errors, shape } = this;
    const { entries } = this.side;
    const rate = this.learnsNoiseLevel ? shape / this.meanWeight : shape;
    let [total, rated] = [0, 0];
    for (let row = 0; row < weights.length; row++) {
      const count = rowLength(entries, row);
      if (count === 0) continue;
      weights[row] = Math.min(
        LARGEST_WEIGHT,
        random.gamma(shape + count / 2) / (rate + errors[row] / 2),
      );
      total += weights[row];
      rated++;
    }
    this.meanWeight = total / rated;
  }

  private async sums(): Promise<RowSums> {
    const { entries, rank, stride, factors, biases } = this.side;
    const { size, features } = this;
    const gram = await gramOf(this.workspace, this.side);
    const xx = Matrix.zeros(size, size);
    xx.apply((i, j) => xx.set(i, j, i < rank && j < rank ? gram[i * stride + j] : 0));

    // The products of (f, bias) with (x, f), which the factors' Gram matrix lacks.
    const span = size + FEATURE_COUNT;
    const products = new Float64Array((FEATURE_COUNT + 1) * span);
    const vector = new Float64Array(span);
    let count = 0;
    for (let row = 0; row < entries.rowCount; row++) {
      if (rowLength(entries, row) === 0) continue;
      count++;
      for (let i = 0; i < rank; i++) vector[i] = factors[row * stride + i];
      vector[rank] = biases?.[row] ?? 0;
      for (let f = 0; f < FEATURE_COUNT; f++) vector[size + f] = features[row * FEATURE_COUNT + f];
      for (let f = 0; f <= FEATURE_COUNT; f++) {
        const amount = vector[rank + f];
        for (let i = 0; i < span; i++) products[f * span + i] += amount * vector[i];
      }
    }
    const all = Matrix.from1DArray(FEATURE_COUNT + 1, span, products);
    const withBias = all.getRow(0).slice(0, size);
    return {
      count,
      xx: xx.setRow(rank, withBias).setColumn(rank, withBias),
      fx: all.subMatrix(1, FEATURE_COUNT, 0, rank),
      ff: all.subMatrix(1, FEATURE_COUNT, size, span - 1),
    };
  }
}
