import { Matrix } from 'ml-matrix';
import { gramOf, type FactorSide } from '../../compute/factorSide';
import { sideInputs } from '../../compute/halfStep';
import { padded, type Workspace } from '../../compute/workspace';
import type { Random } from '../../core/random';
import { rowLengths } from '../../core/sparse';
import type { EffectGroup } from './effects';
import { drawPrior, firstPrior, type Prior } from './prior';
import { FEATURE_COUNT, rowFeatures } from './rowFeatures';

export interface NoisePrior {
  /** Of the Gamma prior on each row's weight: the larger, the more alike the rows. */
  shape: number;
  /** Only one side learns the overall level, since only the product of the weights matters. */
  learnsLevel: boolean;
}

/** The users or the items in the Gibbs chain. */
export class ChainSide {
  /** The sum of each row's conditional means (factors, bias), in rows `width` apart. */
  readonly meanSums: Float32Array;
  readonly width: number;
  /** A rating's noise precision is its user's weight times its item's. */
  readonly weights: Float32Array;
  private readonly features: Float32Array;
  /** For each row, its latest draw less its groups' effects, its features and its weight. */
  private readonly records: { rowCount: number; stride: number; factors: Float32Array };
  private readonly precision: Float32Array;
  private readonly priorTargets: Float32Array;
  /** Maps a record (x, f, weight) to Λ(x − Bᵀf). */
  private readonly pulls: Float32Array;
  private meanWeight = 1;

  constructor(
    private readonly workspace: Workspace,
    readonly side: FactorSide,
    other: FactorSide,
    private readonly noise: NoisePrior,
    private readonly prior: { groups: EffectGroup[]; correlated: boolean },
  ) {
    const { rowCount } = side.entries;
    const size = side.rank + 1;
    const stride = padded(size + FEATURE_COUNT + 1);
    this.width = padded(size);
    this.meanSums = workspace.floats(rowCount * this.width);
    this.weights = workspace.floats(rowCount).fill(1);
    this.features = workspace.copyOf(rowFeatures(side.entries, rowLengths(other.entries)));
    this.records = { rowCount, stride, factors: workspace.floats(rowCount * stride) };
    this.precision = workspace.floats(this.width ** 2);
    this.priorTargets = workspace.floats(FEATURE_COUNT * this.width);
    this.pulls = workspace.floats(size * stride);
    this.setPrior(firstPrior(side.rank, FEATURE_COUNT));
  }

  /** Draws every row and its weight, and then the prior and the effects that they suggest. */
  async draw(
    other: ChainSide,
    normals: Float32Array,
    random: Random,
    keeps: boolean,
  ): Promise<void> {
    const { width, noise } = this;
    const inputs = {
      ...sideInputs(this.side, other.side),
      implicit: false,
      baseMatrix: this.precision,
      priorTargets: this.priorTargets,
      shifts: this.prior.groups.length > 0,
      featureCount: FEATURE_COUNT,
      rowFeatures: this.features,
      rowWeights: this.weights,
      columnWeights: other.weights,
      noiseShape: noise.shape,
      noiseRate: noise.learnsLevel ? noise.shape / this.meanWeight : noise.shape,
      normals,
      seed: random.bits(),
      meanSums: keeps ? this.meanSums : null,
      output: this.records.factors,
    };
    await this.workspace.run('sampleRows', this.weights.length, inputs, (width + 73) * width + 128);
    await this.learnPrior(random);
    const { stride, factors: records } = this.records;
    for (const group of this.prior.groups)
      await group.draw({ stride, records, pulls: this.pulls }, normals, random, keeps);
  }

  private async learnPrior(random: Random): Promise<void> {
    const { stride } = this.records;
    const sums = Matrix.from1DArray(stride, stride, await gramOf(this.workspace, this.records));
    const { rank: lastUnknown } = this.side;
    const [firstFeature, lastFeature] = [lastUnknown + 1, lastUnknown + FEATURE_COUNT];
    // The first feature is always 1, so its products are plain sums.
    const count = sums.get(firstFeature, firstFeature);
    this.meanWeight = sums.get(firstFeature, lastFeature + 1) / count;
    const xx = sums.subMatrix(0, lastUnknown, 0, lastUnknown);
    const fx = sums.subMatrix(firstFeature, lastFeature, 0, lastUnknown);
    const ff = sums.subMatrix(firstFeature, lastFeature, firstFeature, lastFeature);
    this.setPrior(drawPrior({ count, xx, fx, ff }, this.prior.correlated, random));
  }

  private setPrior({ precision, targets }: Prior): void {
    const slopes = targets.transpose().neg();
    precision.to2DArray().forEach((row, i) => {
      this.precision.set(row, i * this.width);
      this.pulls.set([...row, ...slopes.getRow(i)], i * this.records.stride);
    });
    targets.to2DArray().forEach((row, i) => this.priorTargets.set(row, i * this.width));
  }
}
