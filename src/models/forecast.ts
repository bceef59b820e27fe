import { HEAP_LIMIT_BYTES } from '../compute/heap';
import { UserError } from '../protocol/errors';
import { formatBytes } from '../protocol/format';
import type { Recipe } from './model';
import type { Settings, Shape } from './recommender';
import { IMPLEMENTATIONS } from './registry';

/** What one core of a recent laptop or server sustains in the kernels. */
const OPERATIONS_PER_SECOND = 9e9;
/** Copying, splitting and scoring, on the main thread. */
const OVERHEAD_SECONDS = { perFit: 0.01, perRating: 1.5e-7 };

export function forecastSeconds(
  { algorithm, params }: Recipe,
  shape: Shape,
  threads: number,
): number {
  const { operations } = IMPLEMENTATIONS[algorithm].cost(shape, params as Settings);
  const { perFit, perRating } = OVERHEAD_SECONDS;
  return operations / (OPERATIONS_PER_SECOND * threads) + perFit + perRating * shape.ratings;
}

/** Refuses a fit that needs more than the kernels can address, or than the machine has. */
export function checkMemory(
  { algorithm, params }: Recipe,
  shape: Shape,
  machineBytes: number,
): void {
  const { bytes } = IMPLEMENTATIONS[algorithm].cost(shape, params as Settings);
  const limit = Math.min(HEAP_LIMIT_BYTES, machineBytes);
  if (bytes <= limit) return;
  const size = (['rank', 'neighbours', 'maxItems'] as const).find((name) => name in params);
  const ways = [
    ...(size ? [`lower ${size} from ${params[size]}`] : []),
    'take a sample (--sample)',
    ...(algorithm === 'als' ? ['run it on Spark (--backend spark)'] : []),
  ];
  throw new UserError(
    `This fit needs about ${formatBytes(bytes)} of memory, and the limit here is ${formatBytes(limit)}. To go on, ${ways.join(', or ')}.`,
    'too-large',
  );
}
