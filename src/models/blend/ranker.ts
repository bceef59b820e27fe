// The learned ranker, for one user in plain code and for many on the kernels.
import { type Workspace } from '../../compute/workspace';
import type { ModelDescription } from '../../protocol/algorithms';
import { UserError } from '../../protocol/errors';
import type { RankerWeights } from './definition';
import { featureCount, FEATURES_A_MEMBER, newItemsMemberOf, rowWidth, squash } from './features';

/** The numbers in compute/kernels/ranker.ts's layout. */
export const weightCount = (width: number, units: number): number => (units + 1) * width + units;

/** Keeps the first member's order, and puts any new items after its choices, in their own. */
export function followingFirst(members: ModelDescription[], includeSeen: boolean): RankerWeights {
  const scales = Array<number>(featureCount(members.length)).fill(1);
  const linear = scales.map((_, at) => Number(at < FEATURES_A_MEMBER));
  const first = FEATURES_A_MEMBER * newItemsMemberOf(members);
  if (first >= 0) linear.splice(first, FEATURES_A_MEMBER, 1, 0, -1);
  return { includeSeen, scales, linear, hidden: [] };
}

export class Ranker {
  readonly width: number;

  constructor(
    private readonly weights: RankerWeights,
    members: number,
  ) {
    const { scales, linear, hidden } = weights;
    const count = featureCount(members);
    this.width = rowWidth(members);
    if (
      scales.length === count &&
      linear.length === count &&
      hidden.every((unit) => unit.length === count + 2)
    )
      return;
    throw new UserError(
      "The blend's ranker was learned for other members. Leave it out, and a new one is learned.",
    );
  }

  /** Squashes the rows in place, and scores each. */
  score(rows: Float32Array): Float32Array {
    const { width } = this;
    squash(rows, width, this.weights.scales);
    return Float32Array.from({ length: rows.length / width }, (_, row) => {
      const features = rows.subarray(row * width, (row + 1) * width);
      return dot(this.slopesAt(features), features);
    });
  }

  /** The score is linear in the squashed features, as long as the same hidden units are active. */
  slopesAt(features: Float32Array): number[] {
    const slopes = [...this.weights.linear, 0];
    for (const unit of this.weights.hidden) {
      if (dot(unit, features, slopes.length) <= 0) continue;
      for (let at = 0; at < slopes.length; at++) slopes[at] += unit[slopes.length] * unit[at];
    }
    return slopes;
  }

  /** As `score`, for lists of rows in the workspace. The scores are valid until the next call. */
  onKernels(
    workspace: Workspace,
  ): (features: Float32Array, offsets: Uint32Array, lists: number) => Promise<Float32Array> {
    const { scales, linear, hidden } = this.weights;
    const [stride, rank] = [this.width, 16 * Math.ceil(hidden.length / 16)];
    const factors = workspace.floats(weightCount(stride, rank));
    factors.set(linear);
    hidden.forEach((unit, at) => {
      unit
        .slice(0, -1)
        .forEach((weight, feature) => (factors[stride + feature * rank + at] = weight));
      factors[(rank + 1) * stride + at] = unit[unit.length - 1];
    });
    let output = workspace.floats(0);
    return async (values, offsets, lists) => {
      if (output.length < offsets[lists]) output = workspace.floats(2 * offsets[lists]);
      squash(values, stride, scales);
      await workspace.run(
        'rankerScores',
        lists,
        { factors, rank, stride, values, offsets, output },
        rank,
      );
      return output;
    };
  }
}

function dot(weights: number[], features: Float32Array, length = weights.length): number {
  let sum = 0;
  for (let at = 0; at < length; at++) sum += weights[at] * features[at];
  return sum;
}
