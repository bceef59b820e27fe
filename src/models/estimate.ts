// What a fit will take, before it is made.
import { totalmem } from 'node:os';
import { HEAP_LIMIT_BYTES } from '../compute/heap';
import type { ModelDescription } from '../protocol/algorithms';
import { UserError } from '../protocol/errors';
import { formatBytes } from '../protocol/format';
import { setting } from '../protocol/mentions';
import type { Shape } from './recommender';
import { componentOf } from './registry';

/** What one core of a recent laptop or server sustains in the kernels. */
const OPERATIONS_PER_SECOND = 9e9;
const LEAST_OPERATIONS_AN_ITEM = 40;
/** Copying, splitting and scoring, on the main thread. */
const OVERHEAD_SECONDS = { perFit: 0.01, perRating: 1.5e-7 };

export function estimateSeconds(model: ModelDescription, shape: Shape, threads: number): number {
  const { operations } = componentOf(model).cost(shape);
  const { perFit, perRating } = OVERHEAD_SECONDS;
  return operations / (OPERATIONS_PER_SECOND * threads) + perFit + perRating * shape.ratings;
}

/** For one user's list. A model that does not say otherwise is taken to cost what factors do. */
export function estimateListSeconds(
  model: ModelDescription,
  shape: Shape,
  threads: number,
): number {
  const { listOperations = 0 } = componentOf(model).cost(shape);
  return (
    Math.max(listOperations, LEAST_OPERATIONS_AN_ITEM * shape.items) /
    (OPERATIONS_PER_SECOND * threads)
  );
}

/** Refuses a fit that needs more than the kernels can address, or than the machine has. */
export function checkMemory(
  model: ModelDescription,
  shape: Shape,
  machineBytes = Math.min(totalmem(), process.constrainedMemory() || Infinity),
): void {
  const { bytes, growsWith } = componentOf(model).cost(shape);
  const limit = Math.min(HEAP_LIMIT_BYTES, machineBytes);
  if (bytes <= limit) return;
  const ways = [
    ...(growsWith ? [`lower ${growsWith} from ${Number(model.params[growsWith])}`] : []),
    `take a sample with ${setting('data.sample')}`,
    ...(model.algorithm === 'als' ? [`run it on Spark with ${setting('backend', 'spark')}`] : []),
  ];
  throw new UserError(
    `This fit needs about ${formatBytes(bytes)} of memory, and the limit here is ${formatBytes(limit)}. To go on, ${ways.join(', or ')}.`,
    'too-large',
  );
}
