import type { FactorSide } from '../../compute/factorSide';
import type { Scaling } from '../values';

/** Predicts from factors that are still being fitted, for the learning curve. */
export function livePredictor(
  users: FactorSide,
  items: FactorSide,
  { offset, unit }: Scaling,
): (userIndex: number, itemIndex: number) => number {
  const { rank, stride } = users;
  return (userIndex, itemIndex) => {
    let sum = (users.biases?.[userIndex] ?? 0) + (items.biases?.[itemIndex] ?? 0);
    for (let i = 0; i < rank; i++) {
      sum += users.factors[userIndex * stride + i] * items.factors[itemIndex * stride + i];
    }
    return offset + unit * sum;
  };
}
