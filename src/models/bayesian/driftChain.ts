// The users' drift in the Gibbs chain. compute/kernels/drift.ts has the model.
import type { Workspace } from '../../compute/workspace';
import type { Dataset } from '../../core/dataset';
import { forEachEvent } from '../../core/events';
import type { Random } from '../../core/random';
import { forEachRow } from '../../core/slices';
import { rowLengths } from '../../core/sparse';
import type { Tensors } from '../../core/storedModel';
import type { ChainSide } from './chainSide';
import { asSeconds, decaysOver, TIME_SCALES } from './drift';

const PATHS = TIME_SCALES.length;
/** For standardised ratings. */
const FIRST_SPREAD = 0.2;

export class DriftChain {
  /** The ratings as given; the sides' own values have the drift taken out. */
  private readonly ratings: Float32Array;
  /** By user: their entries in the order of time, and for each its time and its paths' numbers. */
  private readonly order: Uint32Array;
  private readonly times: Uint32Array;
  private readonly decays: Float32Array;
  private readonly paths: Float32Array;
  private readonly meanSums: Float32Array;
  /** Where each entry stands among the items' entries. */
  private readonly places: Uint32Array;
  private readonly spreads: Float32Array;
  private readonly products: Float32Array;
  private readonly longestRow: number;

  private constructor(
    private readonly workspace: Workspace,
    private readonly users: ChainSide,
    private readonly items: ChainSide,
  ) {
    const { entries } = users.side;
    const { length } = entries.values;
    this.ratings = workspace.copyOf(entries.values);
    this.order = workspace.indices(length);
    this.times = new Uint32Array(length);
    this.decays = workspace.floats(length * PATHS);
    this.paths = workspace.floats(length * PATHS);
    this.meanSums = workspace.floats(length * PATHS);
    this.places = workspace.indices(length);
    this.spreads = workspace.floats(PATHS).fill(FIRST_SPREAD);
    this.products = workspace.floats(entries.rowCount * PATHS * (PATHS + 1));
    this.longestRow = rowLengths(entries).reduce((a, b) => Math.max(a, b), 0);
  }

  /** Null for data without times. A pair that has several events has the time of its last. */
  static async of(
    workspace: Workspace,
    data: Dataset,
    users: ChainSide,
    items: ChainSide,
  ): Promise<DriftChain | null> {
    const eventTimes = data.events.times;
    if (!eventTimes) return null;
    const { job } = workspace.compute;
    const { offsets, columns } = data.ratings;
    const timeOf = new Uint32Array(columns.length);
    await forEachEvent(data, job, (event, entry) => (timeOf[entry] = asSeconds(eventTimes[event])));

    const chain = new DriftChain(workspace, users, items);
    const { order, times, decays, places } = chain;
    const nextPlace = items.side.entries.offsets.slice();
    await forEachRow(offsets, job, (_, start, end) => {
      for (let entry = start; entry < end; entry++) {
        order[entry] = entry;
        places[entry] = nextPlace[columns[entry]]++;
      }
      order.subarray(start, end).sort((a, b) => timeOf[a] - timeOf[b] || a - b);
      for (let at = start; at < end; at++) {
        times[at] = timeOf[order[at]];
        if (at > start) decays.set(decaysOver(times[at] - times[at - 1]), at * PATHS);
      }
    });
    return chain;
  }

  async draw(normals: Float32Array, random: Random, keeps: boolean): Promise<void> {
    const { workspace, users, items, paths, spreads } = this;
    const { entries, stride, factors, biases } = users.side;
    const { offsets, columns, rowCount } = entries;
    const values = this.ratings;
    const shared = { offsets, values, rows: this.order, featureCount: PATHS, paths, spreads };
    const inputs = {
      ...shared,
      columns,
      stride,
      factors,
      biases,
      otherFactors: items.side.factors,
      otherBiases: items.side.biases,
      rowWeights: users.weights,
      columnWeights: items.weights,
      decays: this.decays,
      normals,
      seed: random.bits(),
      output: this.products,
    };
    await workspace.run('samplePaths', rowCount, inputs, 4 * (this.longestRow + 8));
    this.drawSpreads(random);
    await workspace.run('subtractDrift', rowCount, {
      ...shared,
      otherColumns: this.places,
      otherValues: items.side.entries.values,
      meanSums: keeps ? this.meanSums : null,
      output: entries.values,
    });
  }

  /** The mean of the kept sweeps, in the ratings' own `unit`. */
  tensors(sweeps: number, unit: number): Tensors {
    return { driftTimes: this.times, drift: this.meanSums.map((sum) => (sum * unit) / sweeps) };
  }

  /** The spreads are the slopes of a regression on the paths, each with a standard-normal prior. */
  private drawSpreads(random: Random): void {
    const { products, spreads } = this;
    const width = PATHS + 1;
    const sums = new Float64Array(PATHS * width);
    for (let at = 0; at < products.length; at++) sums[at % sums.length] += products[at];
    for (let path = 0; path < PATHS; path++) {
      const precision = sums[path * width + path] + 1;
      const pull = sums[path * width + PATHS] - spreads[path];
      const change = pull / precision + random.normal() / Math.sqrt(precision);
      spreads[path] += change;
      for (let other = 0; other < PATHS; other++)
        sums[other * width + PATHS] -= change * sums[other * width + path];
    }
  }
}
